-- Cases by year, finest group and age band. A cell with none has no row.
-- grain: condition, year, group_id, age_from
-- datasets: together
select
    cells.condition,
    cast(year as integer) as year,
    groups.group_id,    -- A row of parts.groups
    age_from,
    {{ total_count('cases') }} as cases     -- Cases; NULL if a count is masked
from intermediate.case_counts as cells
join parts.groups as groups on {{ is_group_of('cells') }}
left join facts.bands as bands on {{ same('bands', 'cells', 'condition', 'cut_age') }}
group by cells.condition, year, groups.group_id, age_from
