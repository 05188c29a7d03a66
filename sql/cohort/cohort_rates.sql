-- Rates in the cohort, overall and along each time scale.
-- title: Cohort rates
-- method: Events over the time at risk, per {{ thousands(settings.cohort.per) }} person-years, with exact Poisson {{ confidence_level() }} confidence intervals (CI).
-- source: Garwood's exact limits.
-- labels: band
-- counts: events
-- denominators: person_years
-- estimates: rate (ci_lower, ci_upper) as rate
-- rests on: cohort, cohort_ages, exposures, events
-- release: count_with_measures(cell=event_cell(), limits='exact', denominators_if=shows_time())
-- report:
--   unit: Rates per {{ thousands(settings.cohort.per) }} person-years
--   rows: band
--   columns: events; person_years as Person-years; rate
{% set fixed = cols('outcome', 'scale', 'band', 'band_from') -%}
-- grain: {{ cols('outcome', cohort.by) }}, scale, band_from
with cells as (
    {{ along_scales('person_time', cols('outcome', cohort.by, 'events', 'person_years')) }}
),

sums as (
    select {{ with_totals(fixed, cohort.by) }}, cast(sum(events) as bigint) as events, sum(person_years) as person_years
    from cells
    group by {{ totals_over(fixed, cohort.by) }}
)

select
    {{ cols('outcome', cohort.by, 'scale', 'band', 'band_from') }},
    events,         -- Events in the band
    person_years,   -- Time at risk, in years of 365.25 days
    {{ poisson_rate('events', 'person_years', literal(settings.cohort.per), meaning='Events per ' ~ thousands(settings.cohort.per) ~ ' person-years') }},
    case when person_years = 0 then {{ note_text('no_time_at_risk') }} end as note
from sums
{{ join_poisson_limits('sums', 'events') }}
