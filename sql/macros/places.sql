{# Fills in the coarser levels of each distinct place in `table` from the population. With by = [["region", "county"]]:
       given_region  given_county  ->  region   place_problem
       Unknown       Oak               Hill                                     Oak is only in Hill
       Vale          Oak               Vale     is not in that region …
       Unknown       Elm               Unknown  is in more than one region …    Hill and Vale each have an Elm
       Hill          Unknown           Hill                                     nothing finer is known
   place_column and place_value name the cell at fault, for the coarsest level that has a problem.
   If places move, there is a row for each era, from era_from up to era_to, that gives where they then lay. #}
{% macro completed_places(table) -%}
{% set levels, coarser = cols(*hierarchies), by_levels | selectattr('finer') | list -%}
{% set filled = coarser | map(attribute='name') | list -%}
with eras as (
    select year_from as era_from, coalesce(lead(year_from) over (order by year_from), 10000) as era_to
    from (select year_from from intermediate.place_spans union select 0 as year_from) as starts
),

places as (
    select * from (select distinct {{ levels }} from {{ table }}) as named cross join eras
),

-- Where each place of the population lies in each era, beside everywhere that it ever lies.
paths as (
    select {{ levels.of('held') }}, {% for name in levels %}ever.{{ ident(name) }} as {{ ident('ever_' ~ name) }}, {% endfor %}era_from
    from intermediate.place_spans as held
    join eras on era_from >= held.year_from and era_from < held.year_to
    join intermediate.place_spans as ever on {{ same('ever', 'held', levels.prefixed('home_')) }}
)
{%- for level in coarser %}, {{ _found(level.name) }} as ({{ _look_up(level) }}){% endfor %}

select
    places.era_from,
    places.era_to,
    {% for name in levels -%}
    places.{{ ident(name) }} as {{ ident('given_' ~ name) }},
    coalesce({{ _found(name) ~ '.only_fit, ' if name in filled }}places.{{ ident(name) }}) as {{ ident(name) }},
    {% endfor -%}
    {{ _first_of(filled, 'place_column') }},
    {{ _first_of(filled, 'place_value') }},
    {{ _first_of(filled, 'place_problem') }}
from places
{% for level in coarser -%}
left join {{ _found(level.name) }} on {{ same('places', _found(level.name), level.hierarchy, 'era_from') }}
{% endfor %}
{%- endmacro %}

{# Looks up one coarser level, such as the region, for the places that give a finer one. Exactly one must fit. #}
{% macro _look_up(level) -%}
{% set place, finest = cols(level.hierarchy, 'era_from'), level.hierarchy[-1] -%}
{% set fits = 'count(distinct paths.%s)' % ident(level.name) -%}
select
    {{ place.of('places') }},
    case when {{ fits }} = 1 then min(paths.{{ ident(level.name) }}) end as only_fit,
    case when {{ fits }} <> 1 then {{ literal(finest) }} end as place_column,
    case when {{ fits }} <> 1 then places.{{ ident(finest) }} end as place_value,
    case
        when {{ fits }} = 0 then 'is not in that {{ level.name }} in the population'
        when {{ fits }} > 1 then 'is in more than one {{ level.name }} in the population, so the row needs its {{ level.name }}'
    end as place_problem
from (select distinct {{ place }} from places where {{ place_name(level.finer) }} <> '') as places
left join (select distinct {{ place }}, {{ level.hierarchy.prefixed('ever_') }} from paths) as paths on paths.era_from = places.era_from
    -- Each level is unknown, or is the path's. A named finest place may also give where it once lay.
    {% for name in level.hierarchy -%}
    and (places.{{ ident(name) }} in ('Unknown', paths.{{ ident(name) }})
        or (places.{{ ident(finest) }} <> 'Unknown' and places.{{ ident(name) }} = paths.{{ ident('ever_' ~ name) }}))
    {% endfor %}
group by {{ place.of('places') }}
{%- endmacro %}

{# The name of the step that holds a level's look-up. #}
{% macro _found(name) %}{{ ident(name ~ '_found') }}{% endmacro %}

{# A column of the look-ups, from the first of these levels that has a value. #}
{% macro _first_of(names, column) -%}
coalesce({% for name in names %}{{ _found(name) }}.{{ column }}{{ ', ' if not loop.last }}{% endfor %}) as {{ column }}
{%- endmacro %}

{# Follows a table in FROM, and adds each row's completed place in a year, by default the latest, as `places`. #}
{% macro join_places(table, alias, year='9999') -%}
{% if hierarchies -%}
left join {{ table }} as places on {{ year }} >= places.era_from and {{ year }} < places.era_to
    {% for name in cols(*hierarchies) %} and places.{{ ident('given_' ~ name) }} = {{ alias }}.{{ ident(name) }}{% endfor %}
{%- endif %}
{%- endmacro %}

{# True when a row's `by` columns all read All. #}
{% macro is_total(columns, alias='') -%}
{% for name in columns %}{{ ' and ' if not loop.first }}{{ alias ~ '.' if alias }}{{ ident(name) }} = 'All'{% else %}true{% endfor %}
{%- endmacro %}

{# True when one of a row's `by` columns is unknown. #}
{% macro is_unknown(columns, alias='') -%}
{% if columns %}('Unknown' in ({{ cols(columns).of(alias) if alias else cols(columns) }})){% else %}false{% endif %}
{%- endmacro %}

{# A place's known levels as one name. #}
{% macro place_name(levels) -%}
concat_ws(', '{% for name in levels %}, nullif({{ ident(name) }}, 'Unknown'){% endfor %})
{%- endmacro %}
