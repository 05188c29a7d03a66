-- Cases by week, which are worth about as much as cases by age.
select
    {{ week_cell() }} as id,
    cases as count,
    case when {{ is_unknown(by) }} then 0 else 1 + {{ totals_in(by) }} end as worth,
    {{ is_exempt(by) }} as exempt
from intermediate.batch_weekly_counts
