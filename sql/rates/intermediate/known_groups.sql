-- The totals that groups are compared with, each with the columns in which its cases must be known: the comparators,
-- and the whole population for each level of each `by` column.
{% set must_know = by.prefixed('must_know_') -%}
-- grain: {{ cols(by, must_know) }}
with known as (
    select distinct {% for name in by %}{{ ident('reference_' ~ name) }} as {{ ident(name) }}, {% endfor %}{{ must_know }}
    from intermediate.reference_groups
    {% for level in by_levels -%}
    union
    select {% for _ in by %}'All', {% endfor %}{% for name in by %}{{ literal(name in level.down_to) }}{{ ', ' if not loop.last }}{% endfor %}
    {% endfor %}
)

select *, cast(row_number() over (order by {{ by }}, {{ must_know }}) as integer) as comparator_id from known
