-- Directly adjusted rates: the age-specific rates weighted by a standard population, with {{ settings.rates.interval }} limits.
-- Cases of unknown age are left out of the rate.
-- grain: {{ keys }}, standard
with groups as (
    select
        totals.*,
        standards.standard,
        age_range.has_ages and {{ cases_have_ages() }} as has_ages,
        coalesce(totals.cases > 0 and totals.cases_of_unknown_age = totals.cases, false) as every_age_unknown,
        {{ 'coalesce(totals.cases > totals.cases_of_unknown_age and placed.cases = 0, false)' if settings.rates.adjust_for_sex else 'false' }}
            as every_sex_unknown
    from intermediate.group_totals as totals
    cross join (select distinct standard from staging.standards) as standards
    cross join intermediate.age_range as age_range
    {% if settings.rates.adjust_for_sex -%}
    left join (
        select {{ keys }}, sum(cases) as cases from intermediate.sex_strata where age_from is not null group by {{ keys }}
    ) as placed on {{ same('placed', 'totals', keys) }}
    {%- endif %}
),

sums as (
    select
        groups.*,
        sums.* exclude ({{ keys }}, standard)
    from groups
    left join intermediate.adjusted_sums as sums
        on {{ same('sums', 'groups', keys, 'standard') }}
        and groups.person_years > 0 and groups.has_ages and not groups.every_age_unknown and not groups.every_sex_unknown
)

select
    {{ keys }},
    standard,
    cases,                  -- Cases, those of unknown age included
    rate,                   -- Adjusted rate per {{ '{:,.10g}'.format(settings.rates.per) }} person-years
    case when rate is not null then sqrt(variance) end as se,   -- Standard error of the rate
    {{ adjusted_lower(settings.rates.interval) }} as ci_lower,
    {{ adjusted_upper(settings.rates.interval) }} as ci_upper,
    {{ rate_notes(
        'sums',
        ('not has_ages', "'the cases or the population have no ages'"),
        ('has_ages and every_age_unknown', "'every case is of unknown age'"),
        ('has_ages and every_sex_unknown', "'no case of known age is female or male, so the rate cannot be adjusted for sex'"),
        ('rate is not null and cases_of_unknown_age > 0',
            "concat(coalesce(" ~ percent(divide('cases_of_unknown_age', 'cases')) ~ ", 'some'), ' of cases are of unknown age and left out')"),
        ('rate is not null and weighted_cases + cases_of_unknown_age < cases',
            "'cases of an age or sex that the standard does not weigh are left out'"),
        ('counted_as_population', "'a stratum has cases but no population, so its count was taken as its population'"),
        ('has_empty_stratum', "'a stratum has no population and adds nothing'"),
        ('rate = 0', "'Dobson limits need at least one case'") if settings.rates.interval == 'dobson' else ('false', "''")
    ) }} as note
from sums
