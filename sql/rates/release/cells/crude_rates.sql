-- Cases of all ages. They cost what cases by age do, and a pooled count less than a single year's, which it only repeats.
-- The total for the whole region is the last to go.
select
    {{ case_cell() }} as id,
    cases as count,
    {% call cost_unless_unknown(by) %}
        case when {{ is_total(by) }} then 9 when years_pooled = 1 and {{ is_total(by | select('eq', 'sex') | list) }} then 7 else 6 end
            - cast(years_pooled > 1 as integer)
    {% endcall %},
    {{ is_exempt(by) }} as exempt,
    {{ is_sparse_group('id') }} as may_be_zero,
    {{ case_cell(rolled_up='sex') }} as near
from intermediate.batch_crude_rates
