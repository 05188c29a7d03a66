-- Cases have enough people to be set against. Those in a stratum with no population are counted in the totals over the
-- people of other strata. And no group has more cases in a year than people: only the oldest ages can.
-- A population in thousands shows sooner: no count of people has three decimals, and few conditions strike a tenth of all ages.
-- severity: warning
-- guards: intermediate.group_totals
{% set limit = thresholds.population -%}
{% set place = dimensions | map('last') | reject('eq', 'sex') | first | default(none) -%}
with unpeopled as (
    select condition, year, {{ ident(place) if place else 'cast(null as varchar)' }} as place_name, sum(cases) as cases
    from intermediate.group_strata
    where years_pooled = 1 and cases > 0 and person_years = 0 and age_from is not null
        and year in (select year from facts.periods where share_covered > 0)
        {% for name in by %}and {{ ident(name) }} <> 'All' and not {{ is_unplaced(name, 'staging.population') }} {% endfor %}
    group by condition, year{{ ', ' ~ ident(place) if place }}
    having sum(cases) >= {{ limit.unpeopled_cases }}
),

excessive as (
    select condition, year, cases from intermediate.group_strata
    where years_pooled = 1 and populated and not {{ is_unknown(by) }} and person_years > 0
        and cases > {{ years_with_gaps() }} / nullif(share_covered, 0)
            * case when age_from >= {{ thresholds.ages.oldest_band }} then {{ limit.oldest_factor }} else 1 end
    union all
    select condition, year, cases from intermediate.yearly_series
    where condition is not null and by_column <> 'age' and person_years > 0 and cases > whole_years / nullif(share_covered, 0)
),

{# Whether a population is no whole multiple of `unit`. #}
{% macro _is_finer_than(unit) %}abs(population / {{ unit }} - round(population / {{ unit }})) > 1e-5{% endmacro -%}
figures as (
    select count_if({{ _is_finer_than('1e0') }}) > count(*) / 2 as has_decimals, max(population) as largest,
        count_if({{ _is_finer_than('1e-2') }}) > count(*) / 2 and not bool_or({{ _is_finer_than('1e-3') }}) as has_three_decimals
    from staging.population
    where population > 0
),

commonest as (
    select condition, sum(cases) / sum(person_years) as rate
    from intermediate.yearly_series
    where by_column = '' and cases >= 0 and person_years > 0 and condition in (select condition from facts.conditions where age_from < {{ limit.old_age }})
        and condition not in (select condition from excessive where cases >= {{ limit.impossible_cases }})
    group by condition
    having sum(cases) >= {{ limit.common_cases }} and max(person_years) < (select case when has_decimals then {{ limit.most_thousands }} else {{ limit.usual_thousands }} end from figures)
    order by rate desc, condition limit 1
)

select 'cases-without-people' as code, condition, year, cast({{ literal(place) }} as varchar) as by_column, place_name as label, concat(
    'Cases of ''', condition, ''' in ', year, coalesce(' in ' || place_name, ''), ' are in strata that have no population: ', cases,
    '. The totals that contain them are too high. Give those ages, sexes or places their people.'
) as message
from unpeopled
union all
select 'impossible-rate' as code, condition, year, null, null, concat(
    'In ', year, ', ''', condition, ''' has more cases than there are people, in a group with ', max(cases), ' cases. Unless people ',
    'have it many times a year, check that the population is not in thousands and that `count` is the right column. For thousands, set multiply = 1000.'
) as message
from excessive
where cases >= {{ limit.impossible_cases }}
group by condition, year
union all
select 'population-unit' as code, null, null, null, null, concat('The population may be in thousands: ', case when has_three_decimals
    then 'its figures have three decimals' else concat('''', condition, ''' has ', cast(1000 * rate as bigint), ' cases a year per 1,000 people') end,
    '. If so, set multiply = 1000 under [sources.population].')
from figures left join commonest on true
where has_three_decimals and largest < {{ limit.most_thousands }} or rate > case when has_decimals then {{ limit.common_rate_with_decimals }} else {{ limit.common_rate }} end
