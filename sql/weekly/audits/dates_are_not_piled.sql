-- No day holds a pile of cases whose true dates were not known, which would pass for an outbreak. A pile stands far above
-- every other day of the fortnight around it. A real outbreak can too, but it raises the day before and the day after as well.
-- One that does not is rare, so more is asked of a day that is no usual stand-in.
-- severity: warning
-- guards: facts.week_counts
{% set limit = thresholds.piles -%}
with days as (
    select event_date, cases, {{ days_between("date '1900-01-01'", 'event_date') }} as day_number
    from intermediate.report_days
    where year in (select year from intermediate.years) and year not in (select year from intermediate.monthly_years) and event_date is not null
),

compared as (
    select
        *,
        greatest(1, max(cases) over (order by day_number range between 7 preceding and 1 preceding),
            max(cases) over (order by day_number range between 1 following and 7 following)) as highest_near,
        sum(cases) over (order by day_number range between 1 preceding and 1 following) - cases as beside,
        (sum(cases) over (order by day_number range between 7 preceding and 7 following) - cases) / 14 as mean_near,
        count(*) over (partition by day_number % 7) > count(*) over () / 2 as is_weekly
    from days
),

piles as (
    select *, {{ day_of_month('event_date') }} as day_of_month, cases / highest_near as times_near
    from compared
    where not is_weekly and cases >= {{ limit.monthly_factor }} * highest_near and cases >= highest_near + {{ limit.margin }} * (sqrt(highest_near) + 1)
        and beside < 2 * mean_near + {{ limit.margin }} * (sqrt(2 * mean_near) + 1)
),

stand_ins as (
    select *, min(event_date) over () as first_pile, max(event_date) over () as last_pile, count(*) over () as piled_days
    from (select *, count(*) over (partition by day_of_month) as months from piles) as counted
    where (day_of_month in (1, 15, 31) and months >= {{ limit.months }})
        or ({{ month_and_day('event_date') }} in ({{ literal(limit.days_of_year) }}) and times_near >= {{ limit.yearly_factor }})
        or (times_near >= {{ limit.any_factor }} and cases >= {{ limit.any_cases }})
)

select
    'piled-dates' as code, {{ year_of_week(week_start_of('event_date')) }} as year,
    -- Cases piled in each month are missing from its other weeks.
    {{ add_days('event_date', 'case when months >= %d then 1 - day(event_date) else 0 end' % limit.months) }} as first_day,
    {{ add_days('event_date', 'case when months >= %d then 31 - day_of_month else 0 end' % limit.months) }} as last_day,
    concat(
        'Far more cases are dated ', first_pile, ' than any day near it', case when piled_days > 1 then concat('. There are ', piled_days,
        ' such days, the last on ', last_pile) end, '. If that is a stand-in for an unknown day, their week is too high and may raise a false alert. ',
        'Give such cases a `year` and no event_date.'
    ) as message
from stand_ins
