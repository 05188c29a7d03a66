-- The weeks, numbered from 0, with those that can be history and those that Farrington is to judge.
-- The feed is taken to have stopped, or lost a file, when the whole project has no case for two weeks or more, straight
-- after four weeks with ten or more each. A season tails off instead.
-- grain: week_start
{{ skip_unless(settings.nightly.alerts != 'ears', 'alerts are by EARS') -}}
with feed as (
    select week_start, sum(cases) as feed_cases
    from facts.week_counts
    where cases is null or cases > 0
    group by week_start
),

numbered as (
    select
        weeks.week_start,
        weeks_back,
        is_partial,
        feed.week_start is null as is_empty,
        row_number() over in_order - 1 as week_number,
        count(feed.week_start) over in_order as spell,    -- a week with cases, and the empty weeks after it
        count(case when feed_cases >= 10 then 1 end) over (order by weeks.week_start rows between 3 preceding and current row) = 4 as is_busy
    from intermediate.weeks as weeks
    left join feed on feed.week_start = weeks.week_start
    window in_order as (order by weeks.week_start)
),

spells as (
    select spell, count(*) > 2 and bool_or(is_busy) as ends_in_outage from numbered group by spell
)

select
    week_start,
    week_number,
    weeks_back,
    not is_partial and not (is_empty and ends_in_outage) as is_history,
    weeks_back < {{ settings.nightly.alert_weeks }} and week_number >= {{ farrington_reach() }} as is_judged,
    -- The weeks nearest to one, two and four years before are always 52, 104 and 209 back. Leap days make the third 156 or 157.
    round({{ days_between(add_days('make_date(year(week_start) - 3, month(week_start), 1)', 'day(week_start) - 1'), 'week_start') }} / 7e0)
        as third_year_back
from numbered
join spells using (spell)
