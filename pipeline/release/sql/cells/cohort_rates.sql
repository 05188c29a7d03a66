-- Events overall and along each scale.
select
    {{ event_cell() }} as id,
    events as count,
    case when {{ is_unknown(cohort.by) }} then 1 else 2 + 2 * {{ totals_in(cohort.by) }} + if(scale = 'All', 4, 0) end as worth,
    {{ is_exempt(cohort.by) }} as exempt
from main.cohort_rates
