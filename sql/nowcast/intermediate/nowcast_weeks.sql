-- The weeks that a nowcast looks at, counted back from that of the newest report. That day stands in for the as-of date,
-- since a day whose reports have not been delivered is not a day without cases.
-- A week shows true delays only if the feed had begun by its first day, and the data cover it as far as the newest report.
-- grain: week_start
-- records: no
{{ skip_unless(given('cases', 'report_date'), 'the cases have no report_date') -}}
{% set nowcast = settings.nightly.nowcast -%}
with feed as (
    select min(report_date) as oldest_report, coalesce(max(report_date), {{ as_of }}) as newest_report
    from landed.cases
    where set_aside is null and report_date <= {{ as_of }}
),

covered as (
    select min(first_day) as first_day, max(last_day) as last_day from intermediate.years where share_covered > 0
),

numbered as (
    select
        week_start,
        weeks_back,
        newest_report,
        cast(floor({{ days_between('week_start', 'newest_report') }} / 7) as integer) as weeks_ago,
        week_start >= first_day and least({{ add_days('week_start', 6) }}, newest_report) <= last_day and not is_monthly as is_covered,
        coalesce(week_start >= oldest_report, true) as feed_had_begun
    from intermediate.weeks
    cross join feed
    cross join covered
)

select week_start, weeks_back, newest_report, weeks_ago, is_covered, is_covered and feed_had_begun and weeks_ago >= 0 as shows_delays
from numbered
where weeks_ago < {{ nowcast.delay_weeks + nowcast.past_weeks }}
