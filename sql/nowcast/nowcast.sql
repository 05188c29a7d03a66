-- How many cases each recent week will end with, once its late reports have arrived.
-- title: Nowcast
-- method: A chain ladder on the delays until each case first counted, over the latest {{ settings.nightly.nowcast.delay_weeks }} weeks. The limits
--   are negative binomial, as wide as the errors of the same nowcast in the past {{ settings.nightly.nowcast.past_weeks }} weeks.
-- source: The method of the R package baselinenowcast.
-- counts: reported
-- estimates: nowcast (ci_lower, ci_upper), share_reported as proportion, likely_alert as unrounded
-- rests on: cases, weeks
-- looks back: {{ settings.nightly.nowcast.delay_weeks }}
-- release: own file
-- grain: {{ cols('condition', by, 'week_start') }}
{% set group = cols('condition', by) -%}
{% set fewest_runs = [8, settings.nightly.nowcast.past_weeks] | min -%}
with past_errors as (
    select series_number, horizon_weeks, count(*) as past_runs from intermediate.nowcast_input group by series_number, horizon_weeks
),

completed as (
    select
        {{ group.of('counts') }},
        weeks.week_start, weeks.weeks_ago, newest_report, is_open, is_covered, shows_delays, leaves_out_late_cases,
        counts.cases as reported, counts.threshold, counts.alert, {{ has_note('counts.note', 'dated_by_month') }} as is_monthly, silent_share,
        counts.cases - cases_so_far as undated_cases,
        {{ gapped('has_gap') }} as has_gap,
        share_reported,
        cases_so_far * ({{ divide(1, 'share_reported') }} - 1) + allowance as cases_to_come,
        case when listed.series_number is null then {{ note_text('few_weekly_cases') }} else why_no_nowcast end as series_fault,
        case when past_runs >= {{ fewest_runs }} then error_size end as error_size
    from intermediate.open_weeks as weeks
    join weekly_counts as counts on {{ same('counts', 'weeks', 'condition', 'week_start') }}
    {{ join_gap_weeks('counts', 'counts.week_start') }}
    left join intermediate.nowcast_series as listed on {{ same('listed', 'counts', group) }}
    left join intermediate.reporting_triangle as cells on cells.series_number = listed.series_number
        and cells.weeks_ago = weeks.weeks_ago and cells.delay_weeks = weeks.weeks_ago
    left join intermediate.chain_ladder as ladder on {{ same('ladder', 'cells', 'series_number', 'delay_weeks') }} and runs_back = 0
    left join past_errors on past_errors.series_number = listed.series_number and past_errors.horizon_weeks = weeks.weeks_ago
    left join intermediate.nowcast_fit as fit on {{ same('fit', 'past_errors', 'series_number', 'horizon_weeks') }}
),

assessed as (
    select
        *,
        case
            when weeks_ago < 0 then {{ note_text('no_report_since', day='newest_report') }}
            when not is_open then {{ note_text('week_closed') }}
            when is_monthly then {{ note_text('dated_by_month') }}
            when not is_covered then {{ note_text('partial_week') }}
            when has_gap then {{ note_text('gap_in_week') }}
            when not shows_delays then {{ note_text('reports_began_late') }}
            when series_fault is not null then series_fault
            when share_reported < 0.1 then {{ note_text('little_reported') }}
            when undated_cases > 0.1 * (reported + cases_to_come) then {{ note_text('undated_reports') }}
        end as why_no_nowcast
    from completed
),

spread as (
    select
        * exclude (cases_to_come),
        case when why_no_nowcast is null then cases_to_come end as cases_to_come,
        case
            when why_no_nowcast is not null then null
            when cases_to_come = 0 then 0
            else cases_to_come + {{ divide('power(cases_to_come, 2)', 'error_size') }}
        end as variance_to_come
    from assessed
),

-- The quantiles of a count that is nearly always 0 can both lie below its mean.
limits as (
    select
        *,
        case when variance_to_come is not null then
            reported + least(floor(cases_to_come), {{ count_quantile(alpha ~ ' / 2', 'cases_to_come', 'variance_to_come') }})
        end as ci_lower,
        case when variance_to_come is not null then
            reported + greatest(ceil(cases_to_come), {{ count_quantile('1 - ' ~ alpha ~ ' / 2', 'cases_to_come', 'variance_to_come') }})
        end as ci_upper
    from spread
)

select
    {{ group }},
    week_start,                             -- First day of the week
    reported,                               -- Cases so far, as in weekly_counts
    share_reported,                         -- The share of its cases that a week of this age usually has
    reported + cases_to_come as nowcast,    -- Cases that the week is expected to end with
    cast(ci_lower as double) as ci_lower,   -- Lower prediction limit
    cast(ci_upper as double) as ci_upper,   -- Upper prediction limit
    ci_lower > threshold and not alert as likely_alert,    -- Whether a week with no alert yet has a lower limit above its threshold
    case when why_no_nowcast is not null then {{ note_text('no_nowcast', reason='why_no_nowcast') }} else nullif(concat_ws('; ',
        case when variance_to_come is null then {{ note_text('few_past_nowcasts') }} end,
        case when {{ add_days('week_start', 6) }} > {{ as_of }} then {{ note_text('days_to_come') }} end,
        case when {{ days_between('newest_report', as_of) }} >= 7 then {{ note_text('as_of_newest_report', day='newest_report') }} end,
        case when undated_cases > 0.01 * reported then {{ note_text('undated_not_nowcast') }} end,
        case when silent_share > 0.01 then {{ note_text('part_is_silent') }} end,
        case when leaves_out_late_cases then {{ note_text('late_cases') }} end
    ), '') end as note
from limits
