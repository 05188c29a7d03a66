-- The cases that are known in each `by` column, and those that are not.
select {{ known_cell("if(is_left_out, 'left_out', 'cases')") }} as id, sum(cases) as count, sum(case_key) as case_key
from ({{ groups_of_each_level("(from intermediate.case_keys where age_group = 'All')") }})
group by all
