-- The steps of the released survival curves. Nearly every row of a Kaplan–Meier table is one person, so a step joins
-- intervals until no curve's events or censored are few, in it or in what remains. Curves at one level of detail share
-- their steps, or their differences would be small. Under `perturb` no count needs others to be large, so none are joined.
{% set curve, threshold = cols('outcome', cohort.fixed), settings.release.threshold -%}
with recursive intervals as (
    select *, [outcome{% for name in cohort.fixed %}, cast({{ ident(name) }} = 'All' as varchar){% endfor %}] as curve_level
    from intermediate.survival_intervals
),

-- A curve with too few events for two steps has no say, nor has a kind of count that is small in all.
watched as (
    select
        curve_level, [{{ curve }}, exit_kind] as exit_series, time_from, exit_count,
        sum(exit_count) over (same_exits rows between current row and unbounded following) as exits_to_come
    from (select *, unnest(['events', 'censored']) as exit_kind, unnest([events, censored]) as exit_count from intervals)
    window
        whole as (partition by {{ curve }}, exit_kind),
        same_exits as (partition by {{ curve }}, exit_kind order by time_from)
    qualify sum(events) over whole >= 2 * {{ threshold }} and sum(exit_count) over whole >= {{ threshold }}
),

starts as (
    select curve_level, min(time_from) as step_from from intervals group by curve_level
    union all
    select curve_level, min(time_from)
    from (
        select later.curve_level, later.time_from
        from starts
        join watched as opening on opening.curve_level = starts.curve_level and opening.time_from = starts.step_from
        join watched as later on later.curve_level = opening.curve_level and later.exit_series = opening.exit_series
            and later.time_from > opening.time_from
        group by all
        having {{ 'true or ' if perturbs() }}not bool_or({{ is_small('opening.exits_to_come - later.exits_to_come') }} or {{ is_small('later.exits_to_come') }})
    )
    group by curve_level
)

select
    {{ curve }}, step_from as time_from, max(time_to) as time_to, arg_min(at_risk, intervals.time_from) as at_risk,
    cast(sum(events) as bigint) as events, cast(sum(censored) as bigint) as censored
from intervals
asof join starts on starts.curve_level = intervals.curve_level and intervals.time_from >= starts.step_from
group by all
