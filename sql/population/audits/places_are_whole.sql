-- No place lacks a large part of its people. A few missing strata may be empty, but a whole sex or many ages are not.
-- severity: warning
-- guards: intermediate.midyear_population
{% set place, finest = population_by.without('sex'), dimensions | map('last') | reject('eq', 'sex') | first | default(none) -%}
with sizes as (
    select year, {{ place }}, count(*) as strata, max(count(*)) over (partition by year) as most, sum(population) as people
    from intermediate.midyear_population
    group by year, {{ place }}
)

select
    'population-incomplete' as code,
    year,
    {% if finest %}{{ literal(finest) }} as by_column, {{ ident(finest) }} as label,{% endif %}
    concat(
        'The population of ', {{ place_name(place) }}, ' has only ', strata,
        ' of ', most, ' strata of age and sex. The others count as empty, so its rates may be too high. Add them, with 0 if they are.'
    ) as message
from sizes
where strata <= {{ thresholds.population.strata_share }} * most and people >= {{ thresholds.population.fewest_people }}
    and not {{ is_unknown(by.without('sex')) }}
