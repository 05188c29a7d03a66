-- A step holds its intervals. Those at risk at the start of an interval, with those who enter, either leave
-- in it or are at risk in the next.
{% set start = ['time_from'] -%}
with stepped as (
    select intervals.*, steps.time_from as step_from
    from intermediate.survival_intervals as intervals
    asof join intermediate.survival_steps as steps
        on {{ same('intervals', 'steps', 'outcome', cohort.fixed) }} and intervals.time_from >= steps.time_from
),

curves as (
    select distinct {{ cols('outcome', cohort.fixed) }} from main.survival
)

select
    {{ curve_cell('at_risk', start) }} as total,
    unnest([
        {{ curve_cell('events', start) }}, {{ curve_cell('censored', start) }},
        {{ curve_cell('at_risk', ['time_to']) }}, {{ curve_cell('entered', start) }}
    ]) as part,
    'people' as along,
    unnest([1, 1, 1, -1]) as sign
from stepped
union all by name
(
    select {{ curve_cell('withdrawn', start) }} as total, {{ curve_cell('censored', start) }} as part, 'censored' as along from stepped
    {% for count in ['events', 'censored'] -%}
    union all
    select {{ curve_cell('step ' ~ count, ['step_from']) }}, {{ curve_cell(count, start) }}, 'intervals' from stepped
    {% endfor -%}
    union all
    select {{ curve_cell('first events') }}, {{ curve_cell('events', start) }}, 'intervals' from stepped
    union all
    select {{ curve_events_cell() }}, {{ curve_cell('first events') }}, 'first events' from curves
    {% call(level) group_sums('stepped', cohort.fixed) %}{{ curve_cell('censored', start, level) }}{% endcall %}
    {% call(level) group_sums('curves', cohort.fixed) %}{{ curve_cell('first events', rolled_up=level) }}{% endcall %}
)
-- Outcomes that end follow-up share their people at risk. If no one is lost, those who leave one have the others.
union all by name
{{ across_outcomes('stepped', 'at_risk', 'at_risk', "'at risk with ' || other_outcome", 'outcome <> other_outcome', start) }}
{% for count in ['censored', 'withdrawn'] -%}
union all by name
{{ across_outcomes('stepped', count, 'events', literal('none lost: ' ~ count), 'outcome <> other_outcome', start) }}
{% endfor -%}
