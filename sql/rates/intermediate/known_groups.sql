-- The totals that groups are compared with, each with the columns in which its cases must be known: the comparators,
-- and the whole population for each level of each `by` column.
-- grain: {{ by }}, known_in
with known as (
    select distinct {% for name in by %}{{ ident('reference_' ~ name) }} as {{ ident(name) }}, {% endfor %}known_in
    from intermediate.reference_groups
    {% for level in by_levels -%}
    union
    select {% for _ in by %}'All', {% endfor %}{{ known_down_to(level.down_to) }}
    {% endfor %}
)

select *, cast(row_number() over (order by {{ by }}, known_in) as integer) as comparator_id from known
