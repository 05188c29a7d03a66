-- Age-specific rates: each band's cases over its mid-year person-years, with {{ settings.rates.crude_interval }} Poisson limits.
-- Cases of unknown age have a row of their own, with no rate.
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
    {{ poisson_rate('cases', 'case when ' ~ cases_have_ages() ~ ' then person_years end', per) }},
    {{ rate_notes('cells', ('not ' ~ cases_have_ages(), "'the cases have no ages'")) }} as note
from cells
join intermediate.coverage as coverage on {{ same('coverage', 'cells', 'year', 'years_pooled') }}
left join bands on {{ same('bands', 'cells', 'condition', 'age_from') }}
{{ join_poisson_limits('intermediate.strata', 'cases', settings.rates.crude_interval) }}
