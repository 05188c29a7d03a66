-- The cases of the weeks that have no count, because a gap takes in some of their days. The release must protect them.
-- grain: {{ cols('condition', by, 'week_start') }}
with counts as (
    {{ cases_with_totals('facts.week_counts', ['condition', 'week_start'], 'week_start in (select week_start from intermediate.gap_weeks where is_silent)') }}
)

select counts.*
from counts
join intermediate.gap_weeks as gapped on {{ same('gapped', 'counts', by, 'week_start') }}
where is_silent and cases > 0
