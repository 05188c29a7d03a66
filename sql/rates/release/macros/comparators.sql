{# A test that a group's counts by age (`own`), or its comparator's (`reference`), or both, are all printed exactly. #}
{% macro ages_are_exact() -%}
{{ exact_if('%s not in (select id from intermediate.inexact_groups where rests_on in (%s))' % (case_cell(), literal(varargs))) }}
{%- endmacro %}

{# Follows `alias` in FROM, and adds the row of `table` for its reference group, as `reference`. #}
{% macro join_reference(table, alias, also=()) -%}
join intermediate.reference_groups as groups on {{ same('groups', alias, by) }}
left join {{ table }} as reference
    on {{ same('reference', alias, 'condition', 'year', 'years_pooled', also) }} and {{ is_reference('reference', 'groups') }}
{%- endmacro %}

{# The cases that are known in a `by` column, or those left out as unknown in it. #}
{% macro known_cell(which) %}{{ cell('known', ['condition', 'by_column', which], ['year', 'years_pooled']) }}{% endmacro %}

{# For each `by` column, the rows of `table` that divide the whole region by it, and whether each is unknown in it. #}
{% macro groups_of_each_level(table) -%}
{% for level in by_levels -%}
select *, {{ literal(level.name) }} as by_column,
    false{% for name in level.down_to %} or {{ is_unplaced(name, 'main.denominators') }}{% endfor %} as is_left_out
from {{ table }}
where {{ ident(level.name) }} <> 'All' and {{ is_total(by.without(level.down_to)) }}
{{ 'union all' if not loop.last }}
{% endfor %}
{%- endmacro %}
