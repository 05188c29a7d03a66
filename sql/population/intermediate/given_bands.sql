-- The age bands that the files use, within the ages covered. An exact age is no band.
-- grain: source, age_from, age_to
-- records: no
-- datasets: together
with bands as (
    select distinct 'population' as source, age_from, age_to from staging.population
    {% if has('staging.cases') -%}
    union all
    select distinct 'cases' as source, age as age_from, age_to from staging.cases where age_to is not null
    {%- endif %}
)

select source, age_from, age_to
from bands
cross join intermediate.age_range
where age_to > first_age and age_from < end_age
