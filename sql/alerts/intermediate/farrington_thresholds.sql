-- The thresholds by group and week.
-- An outbreak seldom keeps to one week, so with farrington-pooled a week must bring its sum with the week before above the
-- limit for two weeks. So that an outbreak's last week does not raise an alert in the next, it must pass a lower limit
-- of its own too. After a week whose count is not known, there is nothing to pool with.
{% set tail = settings.nightly.alert_alpha -%}
with limits as (
    select limits.*, case when {{ literal(settings.nightly.alerts == 'farrington-pooled') }} and week_before.cases is not null then greatest(
        {{ count_quantile(literal(1 - tail), '(2 * expected)', '(2 * dispersion * expected)') }} - week_before.cases,
        {{ count_quantile(literal(1 - tail ** 0.5), 'expected', '(dispersion * expected)') }}
    ) end as pooled_limit
    from intermediate.farrington_limits as limits
    left join intermediate.farrington_input as week_before
        on week_before.series_number = limits.series_number and week_before.week_number = limits.week_number - 1
)

select
    {{ cols('condition', by) }},
    week_start,
    expected,
    round(cast(coalesce(pooled_limit, upper_limit) as double), 6) as threshold,
    case when pooled_limit is null then 'farrington' else 'farrington-pooled' end as judged_by,
    weeks_left_out
from limits
join intermediate.farrington_series as series on series.series_number = limits.series_number
join intermediate.farrington_calendar as calendar on calendar.week_number = limits.week_number
