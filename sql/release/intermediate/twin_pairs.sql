-- A part that is as large as its total counts the same people, so the two must get the same noise.
select total, part
from ({{ no_sums() }}{% for view in release_views('sums') %} union all select total, part, '' from {{ view }}{% endfor %})
join intermediate.printable_cells as totals on totals.id = total
join intermediate.printable_cells as parts on parts.id = part
-- With `=`, DuckDB might pair every two cells of one size first.
where abs(parts.count - totals.count) < 1e-6
