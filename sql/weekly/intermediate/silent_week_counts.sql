-- The cases of the weeks that have no count, because a gap takes in some of their days. The release must protect them.
-- grain: {{ cols('condition', by, 'week_start') }}
{% set fixed = cols('condition', 'week_start') -%}
with counts as (
    select {{ with_totals(fixed, by) }}, {{ total_count('cases') }} as cases
    from facts.week_counts
    where week_start in (select week_start from intermediate.gap_weeks where is_silent)
    group by {{ totals_over(fixed, dimensions) }}
)

select counts.*
from counts
join intermediate.gap_weeks as gapped on {{ same('gapped', 'counts', by, 'week_start') }}
where is_silent and cases > 0
