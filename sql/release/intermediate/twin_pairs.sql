-- Equal counts on the two sides of a sum, such as a part that is as large as its total, count the same people. So they must
-- get the same noise.
with terms as (
    select total, along, unnest([total, part]) as id, unnest([-1, coalesce(sign, 1)]) as side
    from (
        {{ rows([], total='ubigint', part='ubigint', along='varchar', sign='integer') }}
        {% for view in release_views('sums') %}union all by name select * from {{ view }} {% endfor %}
    )
)

select min(id) as one_twin, unnest(list(distinct id)) as other_twin
from terms
join intermediate.printable_cells using (id)
group by total, along, count
having min(side) < max(side)
