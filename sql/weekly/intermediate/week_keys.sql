-- The key of each week's count of cases.
-- records: no
{{ skip_unless(perturbs() and has('weekly_counts'), 'no weekly counts are perturbed') -}}
{% set group = cols('condition', 'week_start', by) -%}
with finest as (
    select {{ group }}, {{ count_and_key() }}
    from (select *, {{ week_start_of('event_date') }} as week_start from intermediate.condition_cases where reported) as cases
    group by {{ group }}
)

select {{ with_totals(['condition', 'week_start'], by) }}, sum(cases) as cases, sum(case_key) as case_key
from finest
group by {{ totals_over(['condition', 'week_start'], dimensions) }}
{% if not has('yearly_excess') %}having {{ could_be_printed('sum(cases)') }}{% endif %}
