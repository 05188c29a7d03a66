-- The deaths before years_lost_before.
select {{ early_deaths_cell() }} as id, cases as count, case_key from intermediate.case_keys where age_group = 'early'
