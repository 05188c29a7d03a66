-- A list of records has no row labelled as a total, since nothing could show that it is one.
-- severity: warning
-- guards: landed.{{ source.name }}
{{ skip_unless(source.schema.records and source.keys and not source.figure and source.has_totals, 'no total is without a count') -}}
select 'total-rows' as code, concat(file, ', line ', line, ': rows labelled Total or All are left out. There is no count to check them on.') as message
from landed.{{ source.name }}
where set_aside = 'total_row'
order by file, line limit 1
