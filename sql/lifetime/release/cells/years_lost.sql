-- The deaths before years_lost_before. They repeat the counts by age, so those are printed first.
select distinct
    {{ early_deaths_cell() }} as id,
    deaths as count,
    {% call cost_and_exempt(by) %}2{% endcall %},
    {{ case_cell() }} in (select id from intermediate.thin_groups) as may_be_zero,
    {{ case_cell(rolled_up='sex') }} as near
from intermediate.batch_years_lost
