-- The people, deaths and births behind the measures of occurrence.
select
    {{ occurrence_cell() }} as id,
    count,
    case when {{ is_unknown(by) }} then 0 else 1 + 2 * {{ totals_in(by) }} end as worth,
    {{ is_exempt(by) }} as exempt
from ({{ occurrence_counts() }})
