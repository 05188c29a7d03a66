-- Populations are published estimates and count no cases, so none is hidden.
select
    year,
    {{ cols(by, 'age_group', 'age_from') }},
    round(population, 1) as population,
    method,
    note,
    cast(null as varchar) as suppression,
    population is not null as reliable
from main.denominators
