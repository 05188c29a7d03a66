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
-- report:
--   unit: Rates per {{ thousands(settings.rates.per) }} person-years
--   rows: age_group as Age; sex as Population
--   columns: cases as Number; person_years as Person-years; rate
-- grain: {{ keys }}, age_from
with cells as (
    select
        * exclude (populated, person_years),
        populated and not {{ is_unknown(by) }} as populated,
        case when populated and not {{ is_unknown(by) }} then person_years end as person_years
    from intermediate.group_strata
)

{% set denominator = 'nullif(person_years, 0)' if cases_have_ages() == 'true' else 'cast(null as double)' -%}
select
    {{ keys.of('cells') }},
    coalesce(bands.age_group, {{ as_key("'Unknown'", 'bands.age_group') }}) as age_group,
    cells.age_from,
    {{ reported_cases() }},  -- Cases in the band
    person_years,           -- Mid-year population times the years covered
    cases / {{ denominator }} * {{ per }} as rate,    -- Cases per {{ thousands(settings.rates.per) }} person-years
    poisson.count_lower / {{ denominator }} * {{ per }} as ci_lower,
    poisson.count_upper / {{ denominator }} * {{ per }} as ci_upper,
    {% if cases_have_ages() == 'true' %}{{ rate_notes('cells') }}
    {%- else %}concat_ws('; ', {{ rate_notes('cells') }}, {{ note_text('no_case_ages') }}){% endif %} as note
from cells
left join facts.bands as bands on {{ same('bands', 'cells', 'condition', 'age_from') }} and bands.cut_age = bands.age_from
{{ join_poisson_limits('intermediate.group_strata', 'cases', settings.rates.crude_interval) }}
