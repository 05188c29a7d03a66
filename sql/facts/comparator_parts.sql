-- What each comparator is made of: a total, less the groups within it that are unknown in a compared column.
-- grain: comparator_id, {{ by }}
select
    comparator_id,  -- Stands for the comparator
    {{ by }},
    known_in,       -- A digit for each `by` column: 1 if the comparator's cases must be known in it
    1 as part_sign  -- 1 for the total, and -1 for a group that is taken from it
from intermediate.known_groups
union all
select comparator_id, {{ by.of('unplaced') }}, known.known_in, -1
from intermediate.known_groups as known
join intermediate.unplaced_groups as unplaced
    on unplaced.known_in = known.known_in{% for name in by %} and unplaced.{{ ident('total_' ~ name) }} = known.{{ ident(name) }}{% endfor %}
