-- Cases and person-years of all ages.
-- grain: {{ keys }}
select {{ keys }}, {{ all_ages_sums() }}
from intermediate.group_strata
group by {{ keys }}
