-- No identifier is one of another file without its leading zeros.
-- severity: warning
-- guards: landed.{{ source.name }}
{{ skip_unless('zeros' in signs and source.parts | length > 1, 'no identifier starts with a zero, or there is one file') -}}
select 'leading-zeros' as code, concat(
    bare.file, ', line ', bare.line, ': {{ column.name }} differs from one in ', padded.file, ' only by leading zeros, which spreadsheets drop. ',
    'They are counted apart; if they are the same, export the column again as text.'
) as message
from ({{ typed_cells(source, column) }}) as padded
join ({{ typed_cells(source, column) }}) as bare on bare.typed_value = regexp_replace(padded.typed_value, '^0+', '') and bare.file <> padded.file
where padded.typed_value like '0%'
order by bare.record, padded.record limit 1
