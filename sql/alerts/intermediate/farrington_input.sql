-- Each series' judged weeks and the 212 before them, with no gap. A week that is masked, lacks some reports or is no history has no cases.
-- Only a judged week has third_year_back.
-- grain: series_number, week_number
{% set group = cols('condition', by) -%}
with counts as (
    select series_number, week_number, cases
    from intermediate.series_counts
    join intermediate.farrington_series using ({{ group }})
)

select
    series.series_number,
    calendar.week_number,
    case when not is_history or {{ gapped('has_gap') }} then null when counts.week_number is null then 0 else counts.cases end as cases,
    case when calendar.week_number >= first_judged then third_year_back end as third_year_back
from intermediate.farrington_series as series
join intermediate.farrington_calendar as calendar on calendar.week_number >= first_judged - {{ farrington_reach() }}
{{ join_gap_weeks('series', 'calendar.week_start') }}
left join counts on counts.series_number = series.series_number and counts.week_number = calendar.week_number
