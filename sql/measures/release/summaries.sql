-- A summary of a few values, or of a hidden number of them, is hidden whole.
with rounded as (
    select * replace (case when measure = 'n' then {{ printed('n') }} else estimate end as estimate) from main.summaries
)

{{ count_with_measures('summaries', summary_cell(), 'rounded', figures=3, reliable='n >= 10 and estimate is not null', reliable_by=['count']) }}
