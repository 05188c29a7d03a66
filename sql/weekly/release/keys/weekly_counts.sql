-- Cases by week.
select {{ week_cell() }} as id, cases as count, case_key from intermediate.week_keys
