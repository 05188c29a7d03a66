-- A year with no case at all, among busy years, is more likely a missing file or a mistyped date than a rate of zero.
-- severity: warning
with yearly as (
    select years.year, coalesce(sum(cells.row_count), 0) as row_count
    from intermediate.years as years
    left join intermediate.case_cells as cells on cells.year = years.year and cells.set_aside is null
    where years.share_covered = 1
    group by years.year
)

select 'absent-cases' as code, concat(
    'Years with no case at all, and so with rates of zero: ', count(*), ', the first ', min(year), '. If a file is missing ',
    'or a stray date widened the period, add the file or set `years` under [rates].'
) as message
from yearly
where row_count = 0 and (select max(row_count) from yearly) >= 50
having count(*) > 0
