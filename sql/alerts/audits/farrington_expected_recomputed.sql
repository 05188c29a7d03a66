-- The latest week's expected count is the mean of its 28 reference weeks, carried along the trend, unless one of them
-- is left out or has less weight. Here those weeks are found by their dates, and counted afresh.
{% set group = cols('condition', by) -%}
with latest as (
    select week_start as judged_start, week_number as judged_number from intermediate.farrington_calendar where weeks_back = 0
),

anniversaries as (
    select
        judged_start,
        {{ add_days('make_date(year(judged_start) - cast(back.back as integer), month(judged_start), 1)', 'day(judged_start) - 1') }} as anniversary
    from latest
    {{ series(1, 4, 'back') }}
),

reference_weeks as (
    select week_start, {{ days_between('judged_start', 'week_start') }} / 7e0 as weeks_on
    from intermediate.weeks
    join anniversaries on abs({{ days_between('anniversary', 'week_start') }}) <= 24
),

counts as (
    select {{ with_totals(cols('condition'), by) }}, sum(cases) as reference_cases
    from facts.week_counts
    join reference_weeks using (week_start)
    group by {{ totals_over(cols('condition'), dimensions) }}
)

select fitted.series_number
from intermediate.farrington_fit as fitted
join latest on judged_number = fitted.week_number
join intermediate.farrington_series as series on series.series_number = fitted.series_number
left join counts on {{ same('counts', 'series', group) }}
cross join reference_weeks
where known_weeks = {{ farrington_weeks() }} and outlying_references = 0
group by fitted.series_number, reference_cases
having abs(sum(fitted.expected * exp(fitted.slope * weeks_on)) - coalesce(reference_cases, 0)) > 1e-6 * (1 + coalesce(reference_cases, 0))
