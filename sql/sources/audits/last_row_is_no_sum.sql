-- A file's last row, if it has no label, is not the others added up, as a spreadsheet's sum row is.
-- severity: warning
-- guards: landed.{{ source.name }}
{{ skip_unless(unlabelled_ends and (source.figure or 'time' in source.given), 'every last row has a label') -}}
{% set figure = ident(source.figure or 'time') -%}
select 'unmarked-total' as code, concat(
    file, ', line ', max(line), ': the last row has no label and equals the others added up. If it is their total, ',
    'it is counted too: label it Total, or delete it.'
) as message
from landed.{{ source.name }}
join ({{ rows(unlabelled_ends, file='varchar', last__line='bigint') }}) as ends using (file)
where set_aside is null
group by file
having count(distinct line) > 2 and sum({{ figure }}) > 0 and abs(sum(case when line = last__line then -{{ figure }} else {{ figure }} end)) < 1e-6
order by file limit 1
