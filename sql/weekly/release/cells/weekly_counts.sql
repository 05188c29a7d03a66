-- Cases by week, which are hidden sooner than the rates' cases, and the parts that tie the weeks to their years.
-- The weeks start with the first case, so the first cannot pass for a zero.
{% set its_year = case_cell(year=year_of_week('week_start'), years_pooled='1') -%}
select
    {{ week_cell() }} as id,
    cases as count,
    {% call cost_and_exempt(by) %}3{% endcall %},
    is_unprinted as forced,
    is_unprinted or ({{ is_thin_line('intermediate.batch_weekly_counts', 'cases', its_year) }} or {{ is_sparse_group(its_year) }})
        and week_start not in (select min(week_start) from intermediate.weeks{{ ' group by dataset' if several_datasets }}) as may_be_zero
from {{ weeks_in_batch() }}
union all
select {{ year_part_cell() }}, cases, 0, true, true, true from ({{ year_parts() }}) where not is_whole_week
