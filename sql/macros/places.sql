{# Completes the hierarchies of each distinct place in `table` from the population: a county gives its region.
   Returns given_<level> and <level> for every level, and a fault if the place fits none or several. #}
{% macro completed_places(table) -%}
{% set levels = cols(*hierarchies) -%}
with places as (
    select distinct {{ levels }} from {{ table }}
)
{% for hierarchy in hierarchies %},
matches_{{ loop.index }} as (
    select
        {{ hierarchy.of('places') }},
        {% for level in hierarchy -%}
        count(distinct paths.{{ ident(level) }}) as choices_{{ loop.index }},
        min(paths.{{ ident(level) }}) as choice_{{ loop.index }},
        (false{% for finer in hierarchy[loop.index:] %} or places.{{ ident(finer) }} <> 'Unknown'{% endfor %}) as implied_{{ loop.index }}{{ ',' if not loop.last }}
        {% endfor %}
    from (select distinct {{ hierarchy }} from places) as places
    left join (select distinct {{ hierarchy }} from staging.population) as paths
        on {% for level in hierarchy -%}
        places.{{ ident(level) }} in ('Unknown', paths.{{ ident(level) }}){{ ' and ' if not loop.last }}
        {%- endfor %}
    group by {{ hierarchy.of('places') }}
)
{% endfor %}
select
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
join matches_{{ loop.index }} on {{ same('places', 'matches_' ~ loop.index, hierarchy) }}
{% endfor %}
{%- endmacro %}

{# Joins rows to their completed places, as `places`. #}
{% macro join_places(table, alias) -%}
{% if hierarchies -%}
left join {{ table }} as places on {% for level in cols(*hierarchies) -%}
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
