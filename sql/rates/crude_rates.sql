-- Crude rates, for all ages together.
-- title: Crude rates
-- method: The number divided by the person-years, per {{ thousands(settings.rates.per) }}. Person-years are the mid-year population times
--   the share of the year covered. {{ confidence_level() }} confidence intervals (CI) are Poisson, by {{ interval_method(settings.rates.crude_interval) }}.
-- source: Exact limits are Garwood's.
-- counts: cases
-- denominators: person_years
-- estimates: rate (ci_lower, ci_upper) as rate
-- rests on: cases, rates, population, groups
-- release: count_with_measures(cell=case_cell(), limits=settings.rates.crude_interval)
-- report:
--   unit: Rates per {{ thousands(settings.rates.per) }} person-years
--   rows: sex as Population
--   columns: cases as Number; person_years as Person-years; rate as Crude rate
-- grain: {{ keys }}
select
    {{ keys }},
    {{ reported_cases() }},  -- Cases, those of unknown age included
    person_years,           -- Mid-year population times the years covered
    cases / nullif(person_years, 0) * {{ per }} as rate,    -- Cases per {{ thousands(settings.rates.per) }} person-years
    poisson.count_lower / nullif(person_years, 0) * {{ per }} as ci_lower,
    poisson.count_upper / nullif(person_years, 0) * {{ per }} as ci_upper,
    {{ rate_notes('totals') }} as note
from intermediate.group_totals as totals
{{ join_poisson_limits('intermediate.group_totals', 'cases', settings.rates.crude_interval) }}
