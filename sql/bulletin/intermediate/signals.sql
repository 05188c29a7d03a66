-- The weeks that raise an alert, or are likely to, among the as-of date's and the three before. Late reports can raise one
-- that far back. `strength` is the excess over the expected count, as a multiple of what the threshold allows.
-- grain: signal_number
-- datasets: together
with raised as (
    select
        {{ cols('condition', by, 'week_start', 'expected', 'threshold') }},
        coalesce(alert, false) as is_alert,
        case when alert then cases else ci_lower end as least_cases
    from intermediate.recent_weeks
    where (alert or likely_alert) and {{ days_between('week_start', as_of) }} < 28
),

measured as (
    select
        *,
        row_number() over (order by {{ cols('condition', by, 'week_start') }}) as signal_number,
        (least_cases - expected) / greatest(threshold - expected, 1) as strength
    from raised
)

select *, row_number() over (order by is_alert desc, strength desc, signal_number) as standing from measured
