-- The key of each week's count of cases.
-- records: no
{{ skip_unless(perturbs() and has('weekly_counts'), 'no weekly counts are perturbed') -}}
with cases as (
    select {{ cols('condition', by, 'count') }}, {{ week_start_of('event_date') }} as week_start, {{ case_hash() }} as case_hash
    from intermediate.condition_cases
    where reported
)

select {{ with_totals(['condition', 'week_start'], by) }}, sum("count") as cases, sum(case_hash) as case_key
from cases
group by {{ totals_over(['condition', 'week_start'], dimensions) }}
{% if not has('yearly_excess') %}having {{ could_be_printed('sum("count")') }}{% endif %}
