-- A count of 999 or 9999 among far smaller ones is likely to be a code for a missing figure.
-- severity: warning
-- guards: intermediate.case_counts
{{ skip_unless(given('cases', 'count'), 'each row is one case') -}}
{% set limit = thresholds.stand_ins -%}
select 'stand-in-count' as code, year, concat(
    {{ first_place() }}, ': a count of ', "count", ' is over ten times any other, and is added as cases. If it is a code, map it to ',
    '"Suppressed" with `values`.'
) as message
from staging.cases
where "count" in ({{ literal(limit.counts) }})
    and "count" > {{ limit.times_largest }} * (select max("count") from staging.cases where "count" not in ({{ literal(limit.counts) }}))
group by year, "count"
