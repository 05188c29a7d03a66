-- The share of each period's cases that arose too near the last recorded death to have been followed for the median time to death,
-- or for the time that 90% of deaths take. A condition is here only if five or more of its deaths should have come after that last one.
-- grain: condition, year, years_pooled
-- records: no
{{ skip_unless(given('cases', 'death_date'), 'the cases have no death_date') -}}
{% set days = settings.measures.fatality_days -%}
with cases as (
    select condition, year, event_date, case when death_date <= {{ as_of }} then death_date end as died, sum(coalesce("count", 1)) as cases
    from intermediate.condition_cases
    where reported and event_date is not null
    group by 1, 2, 3, 4
),

delays as (
    select condition, max(max(died)) over () as last_death, sum(cases) as deaths,
        quantile_disc(delay_days, 0.5) as median_days, quantile_disc(delay_days, 0.9) as long_days
    from (select *, {{ days_between('event_date', 'died') }} as delay_days from cases) as delayed
    where delay_days {{ 'is not null' if days is none else '<= %d' % days }}
    group by condition
),

years as (
    select condition, year, sum(cases) as cases,
        sum(case when {{ days_between('event_date', 'last_death') }} < median_days then cases else 0 end) as short_cases,
        sum(case when {{ days_between('event_date', 'last_death') }} < long_days then cases else 0 end) as open_cases,
        max(deaths) / sum(sum(cases)) over (partition by condition) as fatality
    from cases
    join delays using (condition)
    group by condition, year
    qualify fatality * sum(short_cases) over (partition by condition) >= 5
)

select condition, windows.year, years_pooled, sum(short_cases) / nullif(sum(cases), 0) as short_share, sum(open_cases) / nullif(sum(cases), 0) as open_share
from years
join facts.windows as windows on windows.member_year = years.year
group by condition, windows.year, years_pooled
