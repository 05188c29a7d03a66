-- The series whose every baseline week is shown in the released weekly counts.
{% set group = cols('condition', by) -%}
select {{ group }}
from release.weekly_counts
join (select *, count(*) over (partition by condition) as fitted_weeks from {{ for_each_condition('intermediate.excess_weeks') }} where is_fitted)
    using (condition, week_start)
where suppression is null
group by {{ group }}
having count(*) = max(fitted_weeks)
