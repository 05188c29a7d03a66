-- Standardised mortality or incidence ratios of the cohort, overall and along each time scale: observed events
-- over those expected at the reference's rates, with exact Poisson limits that take the expected count as fixed.
-- Time without a reference rate is left out together with its events, and the note says so.
{% set fixed = cols('outcome', 'scale', 'band', 'band_from') -%}
{% set sums = cols('observed', 'person_years', 'expected', 'unrated_events', 'unrated_person_years', 'stretched_person_years') -%}
-- grain: {{ cols('outcome', cohort.by) }}, scale, band_from
with cells as (
    {{ along_scales('intermediate.expected_cells', cols('outcome', cohort.by, sums)) }}
),

sums as (
    select
        {{ with_totals(fixed, cohort.by) }},
        -- A row with no expectation at all still shows what was seen.
        cast(case when count(expected) = 0 then sum(unrated_events) else sum(observed) end as bigint) as observed,
        case when count(expected) = 0 then sum(unrated_person_years) else sum(person_years) end as person_years,
        sum(expected) as expected,
        sum(unrated_person_years) as unrated_person_years,
        sum(unrated_events) > 0 or sum(unrated_person_years) > 0 as has_unrated,
        sum(stretched_person_years) > 0 as has_stretched
    from cells
    group by {{ totals_over(fixed, cohort.by) }}
)

select
    outcome,        -- The outcome
    {{ cohort.by ~ ',' if cohort.by }}
    scale,          -- All, age, period, or the name of a further time scale
    band,           -- The band of that scale
    band_from,      -- Its lower bound; NULL for All, for unknown age, and before a scale's origin
    observed,       -- Events during the time that has a reference rate; all the events if none of it has
    expected,       -- Events expected at the reference's rates by sex, age and year
    {{ poisson_rate('observed', 'expected', 1, 'smr', 'Observed over expected; 1 is as expected') }},
    {{ poisson_p_value('observed', 'expected') }} as p_value,   -- Exact two-sided test of SMR = 1: twice the smaller tail
    {{ divide('observed - expected', 'person_years') }} * {{ literal(settings.cohort.per) }} as excess_rate,    -- Observed less expected, per {{ '{:,.10g}'.format(settings.cohort.per) }} person-years
    person_years,           -- Time at risk in which the observed events arose
    unrated_person_years,   -- Time at risk that has no reference rate
    {{ notes(
        ('expected is null', "'no reference rate for this outcome, sex, age or year'"),
        ('expected is not null and has_unrated', "'time with no reference rate is left out, with its events'"),
        ('has_stretched', "'some time takes the reference rate of a distant year, or of an older age'"),
        ('expected = 0', "'no events are expected'")
    ) }} as note
from sums
{{ join_poisson_limits('sums', 'observed') }}
