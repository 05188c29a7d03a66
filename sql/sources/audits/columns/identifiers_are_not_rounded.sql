-- No two rows share an identifier like 1.23E+11. A spreadsheet writes whole numbers so from 12 digits up.
-- guards: landed.{{ source.name }}
{{ skip_unless('rounded' in signs, 'no identifier has a plus sign') -}}
select concat(
    file, ', line ', line, ': {{ column.name }} has been rounded to a number like 1.23E+11, as spreadsheets cause, ',
    'so different identifiers now read alike. Export it again with the column as text.'
) as message
from ({{ typed_cells(source, column) }}) as identifiers
where regexp_matches(typed_value, '^[0-9]([.,][0-9]+)?[eE][+]0?(1[1-9]|[2-9][0-9])$')
qualify count(*) over (partition by typed_value) > 1
order by record limit 1
