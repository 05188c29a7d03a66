-- Cases by {{ settings.cases.weeks | upper }} week of the event, empty weeks included, with EARS C2 alerts. A week's baseline is
-- the seven weeks from nine to three before it. In a very large project the finer groups have only their
-- latest weeks (max_weekly_rows).
-- grain: {{ cols('condition', by, 'week_start') }}
{% set group = cols('condition', by) -%}
{% set fixed = cols('condition', 'week_start') -%}
with counts as (
    select {{ with_totals(fixed, by) }}, {{ total('cases', 'bigint') }} as cases
    from intermediate.week_counts
    group by {{ totals_over(fixed, dimensions) }}
),

grid as (
    select {{ group }}, week_year, week, week_start, is_partial, weeks_back < weeks_kept as is_kept
    from intermediate.weekly_series
    cross join intermediate.weeks
    where weeks_back < weeks_kept + 9
),

filled as (
    select grid.*, case when counts.week_start is null then 0 else counts.cases end as cases
    from grid
    left join counts on {{ same('counts', 'grid', group, 'week_start') }}
),

baselines as (
    select
        *,
        count(cases) over baseline as known_weeks,
        sum(cast(cases as double)) over baseline as baseline_sum,
        sum(cast(cases as double) * cases) over baseline as baseline_squares
    from filled
    window baseline as (partition by {{ group }} order by week_start rows between 9 preceding and 3 preceding)
),

thresholds as (
    select *, case when known_weeks = 7 then {{ ears_threshold('baseline_sum', 'baseline_squares') }} end as threshold
    from baselines
    where is_kept
)

select
    {{ group }},
    week_year,                      -- The year that holds the week's fourth day
    week,                           -- Number of the week in week_year, from 1 to 53
    week_start,                     -- First day of the week, a {{ 'Monday' if settings.cases.weeks == 'iso' else 'Sunday' }}
    cases,                          -- Cases with an event_date in the week
    threshold,                      -- Baseline mean + 3.0902 sample SD (at least 0.5); NULL without a full baseline
    cases > threshold as alert,     -- Whether the cases exceed the threshold; NULL if either is unknown
    {{ notes(
        ('cases is null', "'contains a hidden count'"),
        ('threshold is null', "'no threshold: the baseline has fewer than seven known weeks'"),
        ('is_partial', "'the data cover only part of this week'")
    ) }} as note
from thresholds
