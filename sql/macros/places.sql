{# Completes the hierarchies of each distinct place in `table` from the population: a county gives its region.
   Returns given_<level> and <level> for every level, and a fault if the place fits none or several.
   If places move, there is a row for each era, from era_from up to era_to, that gives where they then lay. #}
{% macro completed_places(table) -%}
{% set levels = cols(*hierarchies) -%}
with eras as (
    select year_from as era_from, coalesce(lead(year_from) over (order by year_from), 10000) as era_to
    from (select year_from from intermediate.place_spans union select 0 as year_from) as starts
),

places as (
    select * from (select distinct {{ levels }} from {{ table }}) as named cross join eras
),

paths as (
    select {{ levels.of('held') }}, {% for level in levels %}ever.{{ ident(level) }} as {{ ident('ever_' ~ level) }}, {% endfor %}era_from
    from intermediate.place_spans as held
    join eras on era_from >= held.year_from and era_from < held.year_to
    join intermediate.place_spans as ever
        on {% for level in levels %}{{ same('ever', 'held', 'home_' ~ level) }}{{ ' and ' if not loop.last }}{% endfor %}
)
{% for hierarchy in hierarchies %},
matches_{{ loop.index }} as (
    select
        {{ cols(hierarchy, 'era_from').of('places') }},
        {% for level in hierarchy -%}
        count(distinct paths.{{ ident(level) }}) as choices_{{ loop.index }},
        min(paths.{{ ident(level) }}) as choice_{{ loop.index }},
        (false{% for finer in hierarchy[loop.index:] %} or places.{{ ident(finer) }} <> 'Unknown'{% endfor %}) as implied_{{ loop.index }}{{ ',' if not loop.last }}
        {% endfor %}
    from (select distinct {{ hierarchy }}, era_from from places) as places
    left join (select distinct {{ hierarchy }}, {% for level in hierarchy %}{{ ident('ever_' ~ level) }}, {% endfor %}era_from from paths) as paths
        on paths.era_from = places.era_from
        {% for level in hierarchy -%}
        and (places.{{ ident(level) }} in ('Unknown', paths.{{ ident(level) }})
            or (places.{{ ident(hierarchy[-1]) }} <> 'Unknown' and places.{{ ident(level) }} = paths.{{ ident('ever_' ~ level) }}))
        {% endfor %}
    group by {{ cols(hierarchy, 'era_from').of('places') }}
)
{% endfor %}
select
    places.era_from,
    places.era_to,
    {% for hierarchy in hierarchies %}{% set match = 'matches_' ~ loop.index %}{% for level in hierarchy -%}
    places.{{ ident(level) }} as {{ ident('given_' ~ level) }},
    case
        when {{ match }}.implied_{{ loop.index }} and {{ match }}.choices_{{ loop.index }} = 1 then {{ match }}.choice_{{ loop.index }}
        else places.{{ ident(level) }}
    end as {{ ident(level) }},
    {% endfor %}{% endfor -%}
    {% for output in ['place_column', 'place_value', 'place_problem'] -%}
    case
        {%- for hierarchy in hierarchies %}{% set match = 'matches_' ~ loop.index %}{% for level in hierarchy[:-1] %}
        when {{ match }}.implied_{{ loop.index }} and {{ match }}.choices_{{ loop.index }} <> 1 then
            {% if output == 'place_column' %}{{ literal(hierarchy[-1]) }}
            {%- elif output == 'place_value' %}places.{{ ident(hierarchy[-1]) }}
            {%- else %}case when {{ match }}.choices_{{ loop.index }} = 0
                then {{ literal('is not in that ' ~ level ~ ' in the population') }}
                else {{ literal('is in more than one ' ~ level ~ ' in the population, so the row needs its ' ~ level) }}
            end{% endif %}
        {%- endfor %}{% endfor %}
    end as {{ output }}{{ ',' if not loop.last }}
    {% endfor %}
from places
{% for hierarchy in hierarchies -%}
join matches_{{ loop.index }} on {{ same('places', 'matches_' ~ loop.index, hierarchy, 'era_from') }}
{% endfor %}
{%- endmacro %}

{# Joins rows to their completed places in a year, by default the latest, as `places`. #}
{% macro join_places(table, alias, year='9999') -%}
{% if hierarchies -%}
left join {{ table }} as places on {{ year }} >= places.era_from and {{ year }} < places.era_to and {% for level in cols(*hierarchies) -%}
places.{{ ident('given_' ~ level) }} = {{ alias }}.{{ ident(level) }}{{ ' and ' if not loop.last }}
{%- endfor %}
{%- endif %}
{%- endmacro %}

{# True when a row's `by` columns all read All. #}
{% macro is_total(columns, alias='') -%}
true{% for name in columns %} and {{ alias ~ '.' if alias }}{{ ident(name) }} = 'All'{% endfor %}
{%- endmacro %}

{# True when one of a row's `by` columns is unknown. #}
{% macro is_unknown(columns, alias='') -%}
(false{% for name in columns %} or {{ alias ~ '.' if alias }}{{ ident(name) }} = 'Unknown'{% endfor %})
{%- endmacro %}

{# A place's known levels as one name. #}
{% macro place_name(levels) -%}
concat_ws(', '{% for name in levels %}, nullif({{ ident(name) }}, 'Unknown'){% endfor %})
{%- endmacro %}
