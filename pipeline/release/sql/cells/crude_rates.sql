-- Cases of all ages. A pooled count is worth less than a single year's, which it only repeats.
-- The total for the whole region is the last to go.
select
    {{ case_cell() }} as id,
    cases as count,
    case
        when {{ is_unknown(by) }} then 1
        else 4 + 2 * {{ totals_in(by) }} + if({{ is_total(by) }}, 6, 0) - cast(years_pooled > 1 as integer)
    end as worth,
    {{ is_exempt(by) }} as exempt
from intermediate.batch_crude_rates
