-- Cases by age.
select {{ case_cell('age_group') }} as id, cases as count, case_key from intermediate.case_keys where age_group not in ('All', 'early')
