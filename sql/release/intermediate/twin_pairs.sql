-- Equal counts on the two sides of a sum, such as a part that is as large as its total, count the same people. So they must
-- get the same noise.
with terms as materialized (
    select hash(total, along, count) as equal_terms, id, side
    from (
        select total, along, unnest([total, part]) as id, unnest([-1, coalesce(sign, 1)]) as side
        from (
            {{ rows([], total='ubigint', part='ubigint', along='varchar', sign='integer') }}
            {% for view in release_views('sums') %}union all by name select * from {{ view }} {% endfor %}
        )
    )
    join intermediate.printable_cells using (id)
)

select one_twin, id as other_twin
from terms
join (select equal_terms, min(id) as one_twin from terms group by equal_terms having min(side) < max(side)) using (equal_terms)
where id <> one_twin
