-- Where most of a year's cases are under codes that are never seen again, the coding has changed. A condition whose cases
-- then treble, or fall to a third, probably lacks codes on its lower side.
-- severity: warning
-- guards: intermediate.group_totals
{{ skip_unless(code_ranges, 'no condition has codes') -}}
{% set limit = thresholds.codes -%}
with switches as (
    select year as last_old_year
    from intermediate.code_counts
    group by year
    having sum(case when is_last_year and cases >= {{ limit.retired_cases }} then cases else 0 end) > {{ limit.retired_share }} * sum(cases)
),

totals as (
    select condition, year, cases, cases / nullif(person_years, 0) as rate
    from intermediate.yearly_series
    where condition is not null and by_column = '' and share_covered = 1 and cases > 0
)

select 'coding-change' as code, totals.condition, totals.year, concat(
    'The codes change after ', last_old_year, ', and the cases of ''', totals.condition, ''' go from ', earlier.cases, ' to ', later.cases,
    '. Check that its codes cover both systems; codes_by_year gives each its own list.'
) as message
from switches
join totals as earlier on earlier.year = last_old_year
join totals as later on later.year = last_old_year + 1 and later.condition = earlier.condition
join totals on totals.condition = earlier.condition and (totals.year <= last_old_year) = (earlier.rate < later.rate)
where greatest(earlier.cases, later.cases) >= {{ limit.change_cases }}
    and greatest(earlier.rate, later.rate) > {{ limit.change_factor }} * least(earlier.rate, later.rate)
