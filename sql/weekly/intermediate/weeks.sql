-- Every week from the first case to the last day covered. A week belongs to the year that holds its fourth
-- day, in both the ISO and the MMWR calendar, and weeks are numbered from the first such.
-- grain: week_start
with span as (
    select first_week, first_day, last_day, {{ days_between('first_week', week_start_of('last_day')) }} / 7 as last_number
    from (select min(week_start) as first_week from facts.week_counts) as cases
    cross join (
        select min(first_day) as first_day, max(last_day) as last_day from intermediate.years where share_covered > 0
    ) as covered
    where first_week <= last_day
),

starts as (
    select
        {{ add_days('first_week', '7 * number.number') }} as week_start,
        {{ add_days('first_week', '7 * number.number + 3') }} as fourth_day,
        cast(last_number - number.number as integer) as weeks_back,
        first_day,
        last_day
    from span
    {{ series(0, 'cast(last_number as integer)', 'number') }}
)

select
    week_start,
    cast(year(fourth_day) as integer) as week_year,
    cast(floor({{ days_between('make_date(year(fourth_day), 1, 1)', 'fourth_day') }} / 7) + 1 as integer) as week,
    weeks_back,
    week_start < first_day or {{ add_days('week_start', 6) }} > last_day as is_partial,
    monthly.year is not null as is_monthly
from starts
left join intermediate.monthly_years as monthly on monthly.year = {{ year_of('least(greatest(fourth_day, first_day), last_day)') }}
