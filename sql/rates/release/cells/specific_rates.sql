-- Cases by age. A row without a rate, such as that of unknown age, is the cheapest to lose. It is listed only
-- when it has a case, so it cannot pass for a zero.
{% set has_rate = 'person_years > 0 and ' ~ cases_have_ages() -%}
select
    {{ case_cell('age_group') }} as id,
    cases as count,
    {% call cost_unless_unknown(cols(by, 'age_group')) %}6 - cast(years_pooled > 1 as integer){% endcall %},
    {{ is_exempt(cols(by, 'age_group')) }} as exempt,
    {{ is_thin_line('intermediate.batch_specific_rates', 'cases', case_cell(), has_rate) }}
        or {{ has_rate }} and {{ is_sparse_group(case_cell()) }} as may_be_zero,
    {{ case_cell(rolled_up='sex') }} as near
from intermediate.batch_specific_rates
