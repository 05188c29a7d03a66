-- A summary of a few values, or of a hidden number of them, is hidden whole.
with judged as (
    select *, {{ suppression_of('n', summary_cell()) }} as suppression from main.summaries
)

select
    {{ cols('variable', 'condition', 'year', by, cohort.fixed, 'measure') }},
    case when measure = 'n' then {{ shown(printed('estimate')) }} else {{ as_figures('estimate') }} end as estimate,
    {{ as_figures('ci_lower') }} as ci_lower,
    {{ as_figures('ci_upper') }} as ci_upper,
    {{ shown(printed('n')) }} as n,
    {{ released_note() }} as note,
    suppression,
    coalesce(suppression is null and n >= 10 and estimate is not null, false) as reliable
from judged
