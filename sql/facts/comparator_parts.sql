-- What each comparator is made of: a total, less the groups within it that are unknown in a compared column.
-- grain: comparator_id, {{ by }}
with known as (
    select *, concat(''{% for name in by %}, cast({{ ident('must_know_' ~ name) }} as integer){% endfor %}) as known_in from intermediate.known_groups
),

-- Only these can be taken from a total, and they are few.
unplaced as (
    select * from intermediate.all_groups where false{% for name in by %} or {{ is_unplaced(name, 'staging.population') }}{% endfor %}
)

select
    comparator_id,  -- Stands for the comparator
    {{ by }},
    known_in,       -- A digit for each `by` column: 1 if the comparator's cases must be known in it
    1 as part_sign  -- 1 for the total, and -1 for a group that is taken from it
from known
union all
select comparator_id, {{ by.of('unplaced') }}, known_in, -1
from known
join unplaced on true{% for name in by %}
    and case when {{ ident('must_know_' ~ name) }} then unplaced.{{ ident(name) }} <> 'All' else {{ same('unplaced', 'known', name) }} end
{%- endfor %}
where false{% for name in by %} or ({{ ident('must_know_' ~ name) }} and {{ is_unplaced(name, 'staging.population', 'unplaced') }}){% endfor %}
