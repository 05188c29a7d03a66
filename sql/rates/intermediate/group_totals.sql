-- Cases and person-years of all ages.
-- grain: {{ keys }}
select totals.*, has_ages
from (select {{ keys }}, {{ all_ages_sums() }} from intermediate.group_strata group by {{ keys }}) as totals
join facts.conditions as conditions on conditions.condition = totals.condition
