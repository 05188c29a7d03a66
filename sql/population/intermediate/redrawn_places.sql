-- Places whose estimates end just as others' begin, as when boundaries are redrawn or an area is renamed; or just as
-- others gain their people, as when one is absorbed; or begin just as others lose them, as when one is split off.
-- Both sets hold the same people, so neither is carried into the other's years.
-- grain: {{ population_by.without('sex') }}
{% set place = population_by.without('sex') -%}
with sizes as (
    select
        {{ place }},
        estimate_at,
        sum(population) as people,
        lag(estimate_at) over life as previous_at,
        lead(estimate_at) over life as next_at,
        lead(sum(population)) over life - sum(population) as growth
    from intermediate.home_population
    group by {{ place }}, estimate_at
    window life as (partition by {{ place }} order by estimate_at)
),

dates as (
    select
        estimate_at as old_at,
        lead(estimate_at) over in_order as new_at,
        sum(case when next_at is null then coalesce(people, 0) end) as ending,
        lead(sum(case when previous_at is null then coalesce(people, 0) end)) over in_order as beginning,
        -- Births, deaths and moves seldom change a place by a tenth within two years.
        sum(case when growth > 0.1 * people and next_at - estimate_at <= 2 then growth end) as gained,
        -sum(case when growth < -0.1 * people and next_at - estimate_at <= 2 then growth end) as lost
    from sizes
    group by estimate_at
    window in_order as (order by estimate_at)
),

redrawings as (
    select old_at, new_at
    from dates
    where (ending is not null and beginning is not null)
        or abs(gained - ending) < 0.25 * ending
        or abs(lost - beginning) < 0.25 * beginning
),

lives as (
    select {{ place }}, min(estimate_at) as first_at, max(estimate_at) as last_at from sizes group by {{ place }}
)

select
    lives.*,
    opening.old_at as replaces_from,    -- The last estimate of the places that it replaces
    closing.new_at as replaced_at       -- The first estimate of those that replace it
from lives
left join redrawings as opening on opening.new_at = lives.first_at
left join redrawings as closing on closing.old_at = lives.last_at
where opening.old_at is not null or closing.new_at is not null
