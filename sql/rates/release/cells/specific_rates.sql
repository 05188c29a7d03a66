-- Cases by age. A row without a rate is the cheapest to lose. The zeros of a band that never has a case are printed,
-- which tells a reader that every other band has one, so the region's counts in a rare band cannot pass for zeros.
select
    {{ case_cell('age_group') }} as id,
    cases as count,
    {% call cost_and_exempt(cols(by, 'age_group')) %}if(years_pooled = 1, 6, 5){% endcall %},
    {{ hides_its_zero() }} and not (cases > 0 and {{ is_total(by) }} and {{ band_id() }} in (select id from intermediate.rare_bands))
        as may_be_zero,
    {{ case_cell(rolled_up='sex') }} as near
from {{ ages_in_batch() }}
