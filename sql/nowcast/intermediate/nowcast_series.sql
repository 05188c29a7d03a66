-- Each series with a recent case, and any reason why it can have no nowcast. Only those without one are worked on.
-- grain: condition, {{ by }}
{% set group = cols('condition', by) -%}
{% set delay_weeks = settings.nightly.nowcast.delay_weeks -%}
-- The finest groups. One that should have had 20 reports in the last seven days, and had none, has stopped.
with parts as (
    select
        {{ group }},
        bool_or(cases is null) as has_masked_count,
        sum(case when weeks_ago between 1 and {{ delay_weeks - 1 }} then cases else 0 end) as recent_cases,
        sum(case when weeks_ago between 1 and {{ delay_weeks - 1 }} and delay_weeks is null then cases else 0 end) as undated_cases,
        sum(case when delay_weeks = weeks_ago then cases else 0 end) as latest_arrivals
    from intermediate.delay_counts
    group by {{ group }}
),

sums as (
    select
        {{ with_totals(['condition'], by) }},
        bool_or(has_masked_count) as has_masked_count,
        sum(recent_cases) as recent_cases,
        sum(undated_cases) as undated_cases,
        sum(latest_arrivals) as latest_arrivals,
        sum(case when has_stopped then recent_cases else 0 end) / nullif(sum(recent_cases), 0) as silent_share
    from (
        select *, latest_arrivals = 0 and recent_cases * sum(latest_arrivals) over whole >= 20 * sum(recent_cases) over whole as has_stopped
        from parts
        window whole as (partition by condition)
    ) as judged
    group by {{ totals_over(['condition'], dimensions) }}
)

select
    {{ group.of('sums') }},
    row_number() over (order by {{ group.of('sums') }}) as series_number,
    history_weeks,
    longest_delay,
    silent_share,
    case
        when has_masked_count then {{ note_text('masked_recent_weeks') }}
        when undated_cases > 0.1 * recent_cases then {{ note_text('undated_recent_reports') }}
        when recent_cases < 10 * (least(history_weeks, {{ delay_weeks }}) - 1) then {{ note_text('few_weekly_cases') }}
        when not coalesce(has_history, false) then {{ note_text('few_report_weeks') }}
        when latest_arrivals = 0 then {{ note_text('no_recent_report') }}
        when silent_share > 0.1 then {{ note_text('part_is_silent') }}
    end as why_no_nowcast
from sums
left join intermediate.longest_delays as delays on delays.condition = sums.condition
