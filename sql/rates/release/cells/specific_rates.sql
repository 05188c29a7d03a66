-- Cases by age. A row without a rate, such as that of unknown age, is the cheapest to lose. It is listed only when it
-- has a case, so it cannot pass for a zero. A band that never has a case is no cover, and its zeros are printed. That
-- tells a reader that every other band has one, so a rare band's totals cannot pass for zeros either.
{% set band = cell('band', ['condition', 'age_group']) -%}
{% set could_have_cases -%}
person_years > 0 and {{ cases_have_ages() }} and {{ band }} not in (select id from intermediate.rare_bands where band_cases = 0)
{%- endset -%}
select
    {{ case_cell('age_group') }} as id,
    cases as count,
    {% call cost_unless_unknown(cols(by, 'age_group')) %}if(years_pooled = 1, 6, 5){% endcall %},
    {{ is_exempt(cols(by, 'age_group')) }} as exempt,
    {{ could_have_cases }}
        and ({{ is_thin_line('intermediate.batch_specific_rates', 'cases', case_cell(), could_have_cases) }} or {{ is_sparse_group(case_cell()) }})
        and not (cases > 0 and {{ is_total(by) }} and {{ band }} in (select id from intermediate.rare_bands)) as may_be_zero,
    {{ case_cell(rolled_up='sex') }} as near
from intermediate.batch_specific_rates
