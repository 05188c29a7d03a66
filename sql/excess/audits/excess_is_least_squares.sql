-- Each condition's fit meets the normal equations, which no other does: its residuals add up to zero at each week
-- number, and have no trend. The lines are drawn back through the baseline from the first expected counts.
with lines as (
    select condition, week, min(week_year) as first_year, min_by(expected, week_year) as first_expected
    from excess
    where expected is not null and week <= 52 and {{ is_total(by) }}
    group by condition, week
),

counts as (
    select condition, week_start, sum(cases) as cases from facts.week_counts group by condition, week_start
),

baseline as (
    select
        trends.condition, week, week_year, yearly_slope, coalesce(cases, 0) as cases,
        week_year - avg(week_year) over (partition by trends.condition, week) as years_from_mean
    from (select * from intermediate.excess_trends where why_no_fit is null and {{ is_total(by) }}) as trends
    join intermediate.excess_weeks as weeks on is_fitted
    left join counts on counts.condition = trends.condition and counts.week_start = weeks.week_start
    {% if has_gaps %}where weeks.week_start not in (select week_start from intermediate.gap_weeks where has_gap and {{ is_total(by) }}){% endif %}
)

select baseline.condition
from baseline
join lines on {{ same('lines', 'baseline', 'condition', 'week') }}
group by baseline.condition, baseline.week
having abs(sum(cases - first_expected - yearly_slope * (week_year - first_year))) > 1e-3 + 1e-6 * sum(cases)
union all
select condition
from baseline
group by condition
having abs(sum((cases - yearly_slope * years_from_mean) * years_from_mean)) > 1e-2 + 1e-6 * sum(cases)
