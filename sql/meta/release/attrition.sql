-- Rows of populations, standards and reference rates describe no one, so their numbers are shown as they are.
with assessed as (
    select
        *,
        {{ describes_people('source') }} as personal,
        case when personal then {{ suppression_of('"rows"', cell('rows', ['source', 'reason'])) }} end as suppression
    from meta.attrition
)

select
    source,
    reason,
    {{ shown('case when personal then ' ~ printed('"rows"') ~ ' else "rows" end') }} as "rows",
    suppression,
    suppression is null as reliable    -- True if the row is shown, since nothing is estimated
from assessed
