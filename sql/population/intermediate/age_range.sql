-- The ages that the rates cover: the population's, from the first age break if that is later.
-- grain: first_age
-- records: no
-- datasets: together
{% set may_be_aged = (given('population', 'age') or given('population', 'age_group')) and has('intermediate.first_aged_case') -%}
select
    greatest(coalesce(min(age_from), 0), {{ (settings.rates.age_breaks or [0])[0] }}) as first_age,
    coalesce(max(age_to), {{ open_age }}) as end_age,
    coalesce(max(age_from) > 0 or min(age_to) < {{ open_age }}, false)
        {% if may_be_aged -%}
        -- A lone band of 0+ is a band like any other, unless the cases too are only for all ages together.
        or coalesce(max(aged.cases), 0) > 0
        {% endif -%}
        as has_ages
from staging.population
{% if may_be_aged -%}
cross join (select count(*) as cases from intermediate.first_aged_case) as aged
{% endif %}
