-- Directly adjusted rates, for each standard. Cases of unknown age are left out of the rate.
-- title: Adjusted rates
-- method: Age-specific rates weighted by the
--   {{ settings.rates.standard_name(settings.rates.standards[0]) }}{{ ' or another standard' if settings.rates.standards[1:] }},
--   with intervals by {{ interval_method(settings.rates.interval) }}.
--   {% if settings.rates.age_breaks %}The age bands start at {{ settings.rates.age_breaks | join(', ') }}.{% endif %}
--   {% if settings.rates.round_specific_rates is not none %}Each rate is first rounded to the nearest {{ thousands(10 ** -settings.rates.round_specific_rates) }}.{% endif %}
--   {% if settings.rates.adjust_for_sex %}Rates for both sexes together weight the sexes equally.{% endif %}
--   Adjusted rates can be compared only with others on the same standard.
-- source: Fay and Feuer 1997; Tiwari, Clegg and Zou 2006; Dobson and others 1991.
-- counts: cases
-- estimates: rate (ci_lower, ci_upper) as rate, se as rate
-- rests on: cases, rates, population, ages, groups, standards
-- release: own file
-- report:
--   unit: Rates per {{ thousands(settings.rates.per) }} person-years, adjusted to the {{ settings.rates.standard_name(settings.rates.standards[0]) }}
--   rows: standard; sex as Population
--   columns: rate as Adjusted rate
-- grain: {{ keys }}, standard
with sums as (
    select
        {{ keys }},
        standard,
        {{ total('standard_share * specific_rate') }} as weighted_rate,
        -- A Poisson count gives a rate the variance rate² / cases.
        {{ total('case when specific_rate = 0 then 0 else power(standard_share * specific_rate, 2) / cases end') }} as variance,
        {{ adjustment_checks() }}
    from intermediate.weighted_strata
    group by {{ keys }}, standard
),

rates as (
    select *, case when {{ can_be_adjusted() }} then weighted_rate end as rate from sums
)

select
    {{ keys }},
    standard,
    {{ reported_cases() }},  -- Cases, those of unknown age included
    rate,                   -- Adjusted rate per {{ thousands(settings.rates.per) }} person-years
    case when rate is not null then sqrt(variance) end as se,   -- Standard error of the rate
    {{ adjusted_lower(settings.rates.interval) }} as ci_lower,
    {{ adjusted_upper(settings.rates.interval) }} as ci_upper,
    nullif(concat_ws('; ', {{ adjusted_notes('rates') }}), '') as note
from rates
