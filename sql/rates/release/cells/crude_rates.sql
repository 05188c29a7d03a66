-- Cases of all ages. The total for the whole region is the last to go, then those for both sexes. A pooled count
-- costs less than any single year's, which it only repeats.
select
    {{ case_cell() }} as id,
    cases as count,
    {% call cost_and_exempt(by) -%}
    if(years_pooled = 1, 7 + {{ totals_in(by | select('eq', 'sex') | list) }}, 5) + 4 * cast({{ is_total(by) }} as integer)
    {%- endcall %},
    {{ is_sparse_group('id') }} as may_be_zero,
    {{ case_cell(rolled_up='sex') }} as near
from intermediate.batch_crude_rates
