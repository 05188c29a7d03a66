-- Places whose estimates end just as others' begin, as when boundaries are redrawn or an area is renamed.
-- Both sets hold the same people, so neither is carried into the other's years.
-- grain: {{ population_by.without('sex') }}
{% set place = population_by.without('sex') -%}
with lives as (
    select {{ place }}, min(estimate_at) as first_at, max(estimate_at) as last_at from intermediate.home_population group by {{ place }}
),

gaps as (
    select estimate_at as old_at, lead(estimate_at) over (order by estimate_at) as new_at
    from (select distinct estimate_at from staging.population) as dates
),

redrawings as (
    select * from gaps where old_at in (select last_at from lives) and new_at in (select first_at from lives)
)

select
    lives.*,
    opening.old_at as replaces_from,    -- The last estimate of the places that it replaces
    closing.new_at as replaced_at       -- The first estimate of those that replace it
from lives
left join redrawings as opening on opening.new_at = lives.first_at
left join redrawings as closing on closing.old_at = lives.last_at
where opening.old_at is not null or closing.new_at is not null
