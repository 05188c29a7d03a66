-- The years in which a condition's total for the whole region needs no noise. Exact totals of conditions that overlap can
-- be subtracted, so every set of its cases that meet the same conditions must reach the threshold.
-- grain: condition, year
{{ skip_unless(perturbs(), 'counts are not perturbed') -}}
{% set kind = cols('reported_code', 'year', 'sex', 'cut_age', 'record') -%}
with kinds as (
    select condition, year, sum(cases) as cases, sum({{ stable_hash('cast(condition as varchar)') }}) over (partition by {{ kind }}) as conditions_met
    from intermediate.case_counts
    where cases > 0
    group by condition, {{ kind }}
)

select condition, year
from (select condition, year, sum(cases) as cases from kinds group by condition, year, conditions_met) as sets
group by condition, year
having min(cases) >= {{ settings.release.threshold }}
