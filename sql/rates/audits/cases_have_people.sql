-- Cases of a known age, sex and place have people to be set against. Otherwise the totals count them over the people
-- of other strata.
-- severity: warning
-- guards: intermediate.group_totals
{% set place = dimensions | map('last') | reject('eq', 'sex') | first | default(none) -%}
with unpeopled as (
    select condition, year, {{ ident(place) if place else 'cast(null as varchar)' }} as place_name, sum(cases) as cases
    from intermediate.group_strata
    where years_pooled = 1 and cases > 0 and person_years = 0 and age_from is not null
        and year in (select year from intermediate.years where share_covered > 0)
        {% for name in by %}and {{ ident(name) }} <> 'All' and not {{ is_unplaced(name, 'staging.population') }} {% endfor %}
    group by condition, year{{ ', ' ~ ident(place) if place }}
    having sum(cases) >= 5
)

select 'cases-without-people' as code, condition, year, cast({{ literal(place) }} as varchar) as by_column, place_name as label, concat(
    'Cases of ''', condition, ''' in ', year, coalesce(' in ' || place_name, ''), ' are in strata that have no population: ', cases,
    '. The totals that contain them are too high. Give those ages, sexes or places their people.'
) as message
from unpeopled
