-- Age-specific rates. Cases of unknown age have a row of their own, with no rate.
-- title: Age-specific rates
-- method: Each age band's number over its person-years, with intervals as for crude rates.
-- source: Exact limits are Garwood's.
-- labels: age_group
-- counts: cases
-- denominators: person_years
-- estimates: rate (ci_lower, ci_upper) as rate
-- rests on: cases, rates, population, ages, groups
-- release: count_with_measures(cell=case_cell('age_group'), hides_zero=hides_its_zero(),
--   limits=settings.rates.crude_interval)
-- grain: {{ keys }}, age_from
with bands as (
    select distinct condition, age_from, {{ age_label('age_from', 'age_to') }} as age_group
    from intermediate.condition_bands
),

cells as (
    select
        {{ keys }},
        age_from,
        cases,
        populated and not {{ is_unknown(by) }} as populated,
        case when populated and not {{ is_unknown(by) }} then person_years end as person_years,
        carried
    from intermediate.strata
)

select
    {{ keys.of('cells') }},
    coalesce(bands.age_group, 'Unknown') as age_group,
    cells.age_from,
    cases,                  -- Cases in the band
    person_years,           -- Mid-year population times the years covered
    {% if cases_have_ages() == 'true' -%}
    {{ poisson_rate('cases', 'person_years', per) }},
    {{ rate_notes('cells') }} as note
    {%- else -%}
    {{ poisson_rate('cases', 'cast(null as double)', per) }},
    concat_ws('; ', {{ rate_notes('cells') }}, 'the cases have no ages') as note
    {%- endif %}
from cells
join intermediate.coverage as coverage on {{ same('coverage', 'cells', 'year', 'years_pooled') }}
left join bands on {{ same('bands', 'cells', 'condition', 'age_from') }}
{{ join_poisson_limits('intermediate.strata', 'cases', settings.rates.crude_interval) }}
