-- A redrawing of places is said, since their series stop there and cases may be coded to the wrong set.
-- severity: warning
-- guards: intermediate.midyear_population
{% set place = population_by.without('sex') -%}
with changes as (
    select *, last_at as old_at, {{ place_name(place) }} as old_name, null as new_name from intermediate.redrawn_places where replaced_at is not null
    union all
    select *, replaces_from, null, {{ place_name(place) }} from intermediate.redrawn_places where replaces_from is not null
),

described as (
    select *, concat(
        'The population''s places are redrawn after ', cast(floor(old_at) as integer),
        '. Places that end: ', count(old_name) over redrawing, coalesce(', such as ' || min(old_name) over redrawing, ''),
        '. Places that begin: ', count(new_name) over redrawing, coalesce(', such as ' || min(new_name) over redrawing, ''),
        '. None is carried into the other years. If one was only renamed, join its names with `values` in both sources.'
    ) as message
    from changes
    window redrawing as (partition by old_at)
)

{% for levels in dimensions if 'sex' not in levels -%}
select 'places-redrawn' as code, {{ literal(levels[-1]) }} as by_column, {{ ident(levels[-1]) }} as label, message from described
{% if not loop.last %}union all{% endif %}
{% else -%}
select 'places-redrawn' as code, message from described
{% endfor %}
