-- The years whose cases are dated only to the month, or the quarter or year: nearly all fall on one day of the month, such as
-- the 1st. Each month's cases then land in one week, so the weeks can give no alert, nowcast or excess.
-- grain: year
-- records: no
{% set limit = thresholds.piles -%}
with days as (
    select year, {{ day_of_month('event_date') }} as day_of_month, sum(cases) as cases, count(*) as dates
    from intermediate.report_days
    where event_date is not null
    group by year, {{ day_of_month('event_date') }}
),

years as (
    select year, day_of_month, dates from days qualify cases > {{ limit.monthly_share }} * sum(cases) over (partition by year)
)

select year from years qualify sum(dates) over (partition by day_of_month) >= {{ limit.monthly_dates }}
