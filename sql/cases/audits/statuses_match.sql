-- No status goes uncounted because it is spelt a little differently from one that counts.
-- severity: warning
{{ skip_unless(settings.cases.statuses, 'every status counts') -}}
{% set letters = thresholds.identifiers.status_letters -%}
select 'status-not-counted' as code, concat(
    'Cases with the status ''', found.status, ''' are not counted, though ''', listed.status, ''' is: ', found.cases,
    '. If they should be, add it to `statuses`.'
) as message
from (select status, {{ cases_where() }} as cases from landed.cases where set_aside is null group by status) as found
join ({{ rows(settings.cases.statuses, status='varchar') }}) as listed
    on length(listed.status) >= {{ letters }} and lower(substr(listed.status, 1, {{ letters }})) = lower(substr(found.status, 1, {{ letters }}))
    and (
        length(listed.status) = length(found.status)
        or lower(substr(found.status, 1, length(listed.status))) = lower(substr(listed.status, 1, length(found.status)))
    )
where not {{ status_counts('found.status') }}
