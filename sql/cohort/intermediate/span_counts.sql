-- What became of the people at risk during the life table's whole span, for every group and every total.
{% set group = cols('outcome', cohort.fixed) -%}
-- grain: {{ group }}
-- records: no
with span as (
    select min(time_from) as time_from, max(time_to) as time_to from intermediate.life_table_intervals
),

fates as (
    select
        {{ group }},
        sum(people) as people,
        sum(case when had_event and time_out <= time_to then people else 0 end) as events,
        sum(case when not had_event and time_out < time_to then people else 0 end) as lost,
        bool_or(time_in > time_from or time_at_risk < time_out - time_in - 1e-9) as is_open
    from intermediate.person_outcomes
    cross join span
    where (time_out > time_from or time_from = 0) and (time_in < time_to or time_out <= time_to)
    group by {{ group }}
),

counts as (
    select
        {{ with_totals(['outcome'], cohort.fixed) }},
        {% for name in ['people', 'events', 'lost'] -%}
        cast(sum({{ name }}) as bigint) as {{ name }},
        {% endfor -%}
        bool_or(is_open) as is_open     -- Some enter late, or have gaps
    from fates
    group by {{ totals_over(['outcome'], cohort.fixed) }}
),

-- Time at risk is the sum of the exit times less the sum of the entry times, each held within the span.
times as (
    select
        {{ group }},
        sum((events + censored - joining - joining_after) * (least(greatest(time, time_from), time_to) - time_from)) as time_at_risk,
        max(time) as longest
    from intermediate.risk_set_changes
    cross join span
    group by {{ group }}
),

-- Those censored on the anniversary that ends the span are not lost.
anniversaries as (
    {% if cohort.dated -%}
    select {{ group }}, cast(sum(people) as bigint) as completed
    from intermediate.anniversary_exits as exits
    join span on exits.time_to = span.time_to and exits.time < span.time_to
    group by {{ group }}
    {%- else -%}
    select {{ group }}, 0 as completed from counts
    {%- endif %}
)

select
    {{ group.of('counts') }},
    people,
    events,
    lost - coalesce(completed, 0) as lost,
    is_open,
    time_from,
    time_to,
    time_at_risk,
    case when completed > 0 then greatest(longest, time_to) else longest end as longest
from counts
cross join span
join times on {{ same('times', 'counts', group) }}
left join anniversaries on {{ same('anniversaries', 'counts', group) }}
