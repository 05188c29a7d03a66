-- The years in which each place lies where it does in its hierarchy. A place is known by its finest level, so a county
-- that moves between regions is one place, and `home_` columns give where it first lay. A year goes by the nearest
-- estimate. Places that share a name at one date stay apart.
-- grain: {{ cols(*hierarchies) }}, year_from, year_to
{{ skip_unless(hierarchies, 'there is no hierarchy in `by`') -}}
{% set levels, finest = cols(*hierarchies), cols(hierarchies | map('last')) -%}
with listed as (
    select
        estimate_at,
        {{ levels }},
        concat_ws(' / ', {{ levels }}) as full_path,
        count(*) over (partition by estimate_at, {{ finest }}) as namesakes
    from staging.population
    group by estimate_at, {{ levels }}
),

identified as (
    select *, case when max(namesakes) over (partition by {{ finest }}) > 1 then full_path else '' end as namesake from listed
),

moves as (
    select
        *,
        coalesce(cast(floor((lag(estimate_at) over life + estimate_at) / 2 - {{ midpoint_of(0) }}) as integer) + 1, 0) as year_from
    from identified
    window life as (partition by {{ finest }}, namesake order by estimate_at)
    qualify full_path is distinct from lag(full_path) over life
),

spans as (
    select
        {{ levels }},
        {% for level in levels -%}
        first_value({{ ident(level) }}) over life as {{ ident('home_' ~ level) }},
        {% endfor -%}
        year_from,
        coalesce(lead(year_from) over life, 10000) as year_to
    from moves
    window life as (partition by {{ finest }}, namesake order by estimate_at)
)

select distinct * from spans
