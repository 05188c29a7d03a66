{# A cell is one count, wherever it is printed. Its id is made from what it counts, so every table that
   prints it gets the same verdict. #}
{% macro cell(kind, labels=(), numbers=()) -%}
hash({{ literal(kind) }}
    {%- for label in labels %}, cast({{ label }} as varchar){% endfor %}
    {%- for number in numbers %}, cast({{ number }} as double){% endfor %})
{%- endmacro %}

{# A group's labels, with `rolled_up` read as All. #}
{% macro group_cell(kind, groups, labels=(), numbers=(), rolled_up=none) -%}
{% set names = [] -%}
{% for name in groups %}{{ names.append("'All'" if name == rolled_up else ident(name)) or '' }}{% endfor -%}
{{ cell(kind, labels | list + names, numbers) }}
{%- endmacro %}

{% macro case_cell(age="'All'", year='year', years_pooled='years_pooled', rolled_up=none, condition='condition') -%}
{{ group_cell('cases', by, [condition, age], [year, years_pooled], rolled_up) }}
{%- endmacro %}

{# The sums that give each total of a `by` column. `cell_of` is called with the column to roll up. #}
{% macro group_sums(table, dimensions, test) -%}
{% for dimension in dimensions %}{% set levels = cols(dimension) %}{% for level in levels %}
union all
select {{ caller(level) }}, {{ caller(none) }}, {{ literal('by ' ~ level) }}
from {{ table }}
where {{ test }} and {{ ident(level) }} <> 'All' and {{ is_total(levels[loop.index:]) }}
{% endfor %}{% endfor %}
{%- endmacro %}

{# Whether a row is one of unknown age, sex or area that the settings leave unguarded. #}
{% macro is_exempt(columns) -%}
{{ 'false' if settings.release.protect_unknown else is_unknown(columns) }}
{%- endmacro %}

{% macro no_sums() -%}
select cast(null as ubigint) as total, cast(null as ubigint) as part, '' as along where false
{%- endmacro %}

{# How many of a row's columns are totals. The more, the more it is worth keeping. #}
{% macro totals_in(columns) -%}
(0{% for name in columns %} + cast({{ ident(name) }} = 'All' as integer){% endfor %})
{%- endmacro %}

{# Any text when the method is rounding, and none otherwise, for use in `if`. #}
{% macro rounds() %}{{ 'yes' if settings.release.method == 'round' }}{% endmacro %}

{% macro describes_people(source) -%}
{{ source }} not in ('population', 'births', 'standards', 'reference_rates', 'two_by_two', 'screening')
{%- endmacro %}

{% macro is_small(count) -%}
coalesce({{ count }} > 0 and {{ count }} < {{ settings.release.threshold }}, false)
{%- endmacro %}

{# NULL, primary or complementary. A count that was never cleared for release stays hidden. #}
{% macro suppression_of(count, id) -%}
case
    when {{ is_small(count) }} then 'primary'
    {% if not rounds() -%}
    when {{ count }} > 0 and {{ id }} not in (select id from intermediate.cleared_cells) then 'complementary'
    {%- endif %}
end
{%- endmacro %}

{# A row is hidden if any of its counts is. Each argument is (count, id); with no id, only its size matters. #}
{% macro suppression_of_all() -%}
case
    when false{% for count, id in varargs %} or {{ is_small(count) }}{% endfor %} then 'primary'
    when false{% for count, id in varargs if id %} or {{ suppression_of(count, id) }} is not null{% endfor %} then 'complementary'
end
{%- endmacro %}

{# Follows `alias` in FROM, and adds the row of `table` for its reference group, as `reference`. #}
{% macro join_reference(table, alias, also=()) -%}
{% set named = cols(comparator.items() | selectattr(1, 'eq', 'named') | map(attribute=0)) -%}
{% if named -%}
left join (
    select distinct {{ named }} from main.denominators
    where true{% for name, label in reference_labels.items() %} and lower({{ ident(name) }}) = lower({{ literal(label) }}){% endfor %}
) as named on true
{% endif -%}
left join {{ table }} as reference on {{ same('reference', alias, 'condition', 'year', 'years_pooled', also) }}
{%- for name in by %}
    and reference.{{ ident(name) }} =
        {{ {'all': "'All'", 'named': 'named.' ~ ident(name), 'own': alias ~ '.' ~ ident(name)}[comparator.get(name, 'own')] }}
{%- endfor %}
{%- endmacro %}
