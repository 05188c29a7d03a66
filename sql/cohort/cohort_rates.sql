-- Rates in the cohort: events over person-years at risk, overall and along each time scale, with exact Poisson limits.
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
    outcome,        -- The outcome
    {{ cohort.by ~ ',' if cohort.by }}
    scale,          -- All, age, period, or the name of a further time scale
    band,           -- The band of that scale
    band_from,      -- Its lower bound; NULL for All, for unknown age, and before a scale's origin
    events,         -- Events in the band
    person_years,   -- Time at risk, in years of 365.25 days
    {{ poisson_rate('events', 'person_years', literal(settings.cohort.per), meaning='Events per {:,.10g} person-years'.format(settings.cohort.per)) }},
    {{ notes(('person_years = 0', "'no time at risk'")) }} as note
from sums
{{ join_poisson_limits('sums', 'events') }}
