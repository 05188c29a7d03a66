-- Every series' cases in each week of the baseline and after it, zeros included, whatever max_weekly_rows is.
-- A week that lacks some of the series' reports is not fitted.
-- grain: condition, {{ cols(by, 'week_start') }}
{% set group = cols('condition', by) -%}
with counts as (
    {{ cases_with_totals('facts.week_counts', ['condition', 'week_start'], 'week_start in (select week_start from intermediate.excess_weeks)') }}
)

select
    {{ group.of('listed') }},
    weeks.week_start,
    week_year,
    week_level,
    counted_in,
    {{ gapped('has_gap') }} as has_gap,
    is_fitted and not {{ gapped('has_gap') }} as is_fitted,
    case when {{ gapped('is_silent') }} then null when counts.week_start is null then 0 else counts.cases end as cases
from intermediate.weekly_series as listed
cross join intermediate.excess_weeks as weeks
{{ join_gap_weeks('listed', 'weeks.week_start') }}
left join counts on {{ same('counts', 'listed', group) }} and counts.week_start = weeks.week_start
