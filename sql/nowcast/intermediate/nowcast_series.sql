-- Each series with a recent case, and any reason why it can have no nowcast. Only those without one are worked on.
-- grain: condition, {{ by }}
{% set group = cols('condition', by) -%}
{% set delay_weeks = settings.nightly.nowcast.delay_weeks -%}
with sums as (
    select
        {{ with_totals(['condition'], by) }},
        bool_or(cases is null) as has_masked_count,
        sum(case when weeks_ago between 1 and {{ delay_weeks - 1 }} then cases else 0 end) as recent_cases,
        sum(case when weeks_ago between 1 and {{ delay_weeks - 1 }} and delay_weeks is null then cases else 0 end) as undated_cases,
        sum(case when delay_weeks = weeks_ago then cases else 0 end) as latest_arrivals
    from intermediate.delay_counts
    group by {{ totals_over(['condition'], dimensions) }}
)

select
    {{ group.of('sums') }},
    row_number() over (order by {{ group.of('sums') }}) as series_number,
    history_weeks,
    longest_delay,
    case
        when has_masked_count then {{ note_text('masked_recent_weeks') }}
        when undated_cases > 0.1 * recent_cases then {{ note_text('undated_recent_reports') }}
        when recent_cases < 10 * (least(history_weeks, {{ delay_weeks }}) - 1) then {{ note_text('few_weekly_cases') }}
        when not coalesce(has_history, false) then {{ note_text('few_report_weeks') }}
        when latest_arrivals = 0 then {{ note_text('no_recent_report') }}
    end as why_no_nowcast
from sums
left join intermediate.longest_delays as delays on delays.condition = sums.condition
