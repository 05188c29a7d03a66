-- Cases of all ages. The total for the whole region is the last to go, then those for both sexes. A pooled count
-- costs less than any single year's, which it only repeats.
select
    {{ case_cell() }} as id,
    cases as count,
    {% call cost_unless_unknown(by) %}case
        when {{ is_total(by) }} then if(years_pooled = 1, 10, 9)
        when years_pooled > 1 then 5
        when {{ is_total(by | select('eq', 'sex') | list) }} then 8
        else 7
    end{% endcall %},
    {{ is_exempt(by) }} as exempt,
    {{ is_sparse_group('id') }} as may_be_zero,
    {{ case_cell(rolled_up='sex') }} as near
from intermediate.batch_crude_rates
