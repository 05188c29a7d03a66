-- Time at risk of each outcome when there is an events source: the spells, less the washouts.
-- A person is at risk from the end of one occurrence's washout until the next occurrence.
-- stored: view
{{ skip_unless(has('landed.events'), 'there is no events source') -}}
with openings as (
    select
        person,
        outcome,
        coalesce(previous_time + {{ cohort.washout }}, -{{ cohort.never }}) as risk_opens,
        event_time as risk_closes,
        is_counted and moment = event_time as ends_on_entry
    from intermediate.occurrences
    where is_recurrent
    union all
    select person, outcome, max(event_time) + {{ cohort.washout }}, {{ cohort.never }}, false
    from intermediate.occurrences
    where is_recurrent
    group by person, outcome
),

clipped as (
    select
        spells.* exclude (spell_start, spell_stop),
        outcomes.outcome,
        greatest(spell_start, risk_opens) as spell_start,
        least(spell_stop, risk_closes) as spell_stop,
        spell_start = spell_stop or ends_on_entry as may_be_empty
    from intermediate.spells as spells
    cross join intermediate.outcomes as outcomes
    left join openings on openings.person = spells.person and openings.outcome = outcomes.outcome
    where not is_covered
)

select * exclude (may_be_empty) from clipped where spell_start < spell_stop or (spell_start = spell_stop and may_be_empty)
