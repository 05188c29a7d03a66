-- The reporting triangle: each week's cases at each delay that has passed, zeros included, up to the longest.
-- grain: series_number, weeks_ago, delay_weeks
{% set group = cols('condition', by) -%}
with counts as (
    {{ cases_with_totals('intermediate.delay_counts', ['condition', 'weeks_ago', 'delay_weeks']) }}
),

grid as (
    select {{ group }}, series_number, weeks_ago, waited.waited as delay_weeks
    from (select * from intermediate.nowcast_series where why_no_nowcast is null) as listed
    join intermediate.nowcast_weeks on shows_delays and weeks_ago < history_weeks
    {{ series(0, 'greatest(0, least(weeks_ago, longest_delay))', 'waited') }}
)

select
    series_number,
    grid.weeks_ago,
    grid.delay_weeks,
    coalesce(cases, 0) as cases,
    sum(coalesce(cases, 0)) over (partition by series_number, grid.weeks_ago order by grid.delay_weeks) as cases_so_far
from grid
left join counts on {{ same('counts', 'grid', group, 'weeks_ago', 'delay_weeks') }}
