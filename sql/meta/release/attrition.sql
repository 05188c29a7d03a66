-- Rows of populations, standards and reference rates describe no one, so their numbers are shown as they are.
select
    source,
    reason,
    if(personal is null, "rows", printed_personal) as "rows",
    suppression,
    suppression is null as reliable    -- True if the row is shown, since nothing is estimated
from {{ with_printed(
    '(select *, if(%s, "rows", null) as personal from meta.attrition)' % describes_people('source'), {'personal': cell('rows', ['source', 'reason'])}
) }}
