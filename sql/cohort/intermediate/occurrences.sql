-- The events of people whose history takes more than one row: one for each person, outcome and day.
-- Every occurrence of a recurrent outcome starts a washout, even one before entry or in an earlier washout.
-- A competing event has no outcome.
-- grain: person, outcome, event_time
with found as (
    select spells.person, meanings.outcome, spells.exited as event_time, spells.exit_moment as moment, true as ends_row
    from intermediate.spells as spells
    join intermediate.outcome_values as meanings on meanings.outcome_value = spells.outcome_value
    where {{ is_traced() }} and exits_in_window and meanings.found_in = 'cohort' and meanings.is_event
    {% if has('landed.events') -%}
    union all
    select event_rows.person, meanings.outcome, event_rows.event_time, event_rows.moment, false
    from intermediate.event_rows as event_rows
    join intermediate.outcome_values as meanings on meanings.outcome_value = event_rows.outcome_value
    where event_rows.person is not null and meanings.found_in = 'events' and meanings.is_event
    {%- endif %}
),

once as (
    select
        person,
        outcome,
        event_time,
        min(moment) as moment,
        bool_or(ends_row) as ends_row,
        lag(event_time) over (partition by person, outcome order by event_time) as previous_time
    from found
    group by person, outcome, event_time
)

select
    once.*,
    coalesce(outcomes.is_recurrent, false) as is_recurrent,
    moment is not null and (ends_row or once.outcome is null) as competes,     -- It ends the risk of every other outcome
    once.outcome is not null and moment is not null
        and not coalesce(outcomes.is_recurrent and event_time - previous_time <= {{ cohort.washout }}, false) as is_counted
from once
left join intermediate.outcomes as outcomes on outcomes.outcome = once.outcome
