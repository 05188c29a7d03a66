-- A year is shown only if all of its weeks are: its total less the others would give a hidden one.
{% set group = cols('condition', by) -%}
with years as (
    select {{ group }}, counted_in as year, bool_and(suppression is null) as weeks_shown
    from release.excess as weekly
    join {{ for_each_condition('intermediate.excess_weeks') }} using (condition, week_start)
    where is_whole and is_reported
    group by {{ group }}, counted_in
),

assessed as (
    select
        yearly.*,
        case when weeks_shown then null when {{ is_small('observed') }} then 'primary' else 'complementary' end as suppression,
        baselines.condition is not null as baseline_shown
    from main.yearly_excess as yearly
    join years on {{ same('years', 'yearly', group, 'year') }}
    left join intermediate.shown_baselines as baselines on {{ same('baselines', 'yearly', group) }}
)

select
    {{ cols(group, 'year', 'whole_weeks') }},
    {{ released_excess(places=0) }}
from assessed
