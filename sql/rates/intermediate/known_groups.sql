-- The totals that groups are compared with, each with the columns in which its cases must be known: the comparators,
-- and the whole population for each level of each `by` column.
-- grain: {{ by }}, known_in
select distinct {% for name in by %}{{ ident('reference_' ~ name) }} as {{ ident(name) }}, {% endfor %}known_in
from intermediate.reference_groups
{% for levels in dimensions %}{% for level in levels -%}
union
select {{ "'All', " * by | length }}{{ known_down_to(levels[:loop.index]) }}
{% endfor %}{% endfor %}
