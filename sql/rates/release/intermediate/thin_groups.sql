-- The groups whose zeros by age are hidden: those with a small count among their ages, and those that could have no case.
select {{ case_cell() }} as id
from main.specific_rates
where cases < {{ settings.release.threshold }} and {{ could_be_empty() }}
group by all
having min(cases) = 0 and max(cases) > 0
union
select id from intermediate.sparse_groups
