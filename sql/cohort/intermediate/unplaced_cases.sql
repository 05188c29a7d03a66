-- The cases that the project's own rates leave out when they serve a cohort: those of unknown age or sex.
-- grain: condition, year
{{ skip_unless(has('landed.cohort'), 'there is no cohort source') -}}
{% set by_sex = 'sex' in by and given('cohort', 'sex') -%}
select
    condition,
    year,
    {{ total('cases', 'bigint') }} as cases,
    sum(case when age_from is null{{ " or sex = 'Unknown'" if by_sex }} then cases else 0 end) as unplaced
from specific_rates
where years_pooled = 1 and {{ is_total(by.without('sex') if by_sex else by) }}{{ " and sex <> 'All'" if by_sex }}
group by condition, year
