-- A part that is as large as its total counts the same people, so the two must get the same noise.
select total, part
from ({{ no_sums() }}{% for view in release_views('sums') %} union all select total, part, '' from {{ view }}{% endfor %})
join intermediate.printable_cells as totals on totals.id = total
join intermediate.printable_cells as parts on parts.id = part and parts.count = totals.count
