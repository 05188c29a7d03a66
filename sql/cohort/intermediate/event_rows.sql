-- Rows of the events source, each with its person and the moment of follow-up that it belongs to, if any.
-- As with an exit, that is the last moment before the event; an event on the day of entry belongs to that day.
-- grain: record
with timed as (
    select record, person_id, outcome as outcome_value, {{ clock('event_date') }} + {{ cohort.exit_shift }} as event_time
    from landed.events
    where set_aside is null
)

select
    timed.record,
    timed.outcome_value,
    timed.event_time,
    min(spells.person) as person,
    min(case
        when spells.spell_start < event_time and event_time <= spells.spell_stop then {{ just_before('event_time') }}
        {% if not cohort.exit_shift -%}
        when spells.spell_start = event_time and spells.entered = event_time then event_time
        {%- endif %}
    end) as moment
from timed
left join intermediate.spells as spells on spells.person_id = timed.person_id
group by timed.record, timed.outcome_value, timed.event_time
