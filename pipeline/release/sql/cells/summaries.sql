-- How many cases or people each summary describes.
select
    {{ summary_cell() }} as id,
    n as count,
    case when {{ is_unknown(cols(by, cohort.fixed)) }} then 0 else {{ totals_in(by) }} end as worth,
    {{ is_exempt(cols(by, cohort.fixed)) }} as exempt
from intermediate.batch_summaries
where measure = 'n'
