-- The one stretch at risk of each outcome, for people whose history is a single row.
-- grain: outcome, person
-- stored: view
with meanings as (
    select outcomes.outcome, found.outcome_value, coalesce(bool_or(found.outcome = outcomes.outcome), false) as is_own
    from intermediate.outcome_values as found
    cross join intermediate.outcomes as outcomes
    where found.found_in = 'cohort' and found.is_event
    group by outcomes.outcome, found.outcome_value
)

select
    outcomes.outcome,
    {{ cols('person', cohort.fixed) }},
    people,
    first_entry,
    {{ since_entry('spell_start') }} as time_in,
    {{ since_entry('spell_stop') }} as time_out,
    exits_in_window and coalesce(is_own, false) as had_event,
    exits_in_window and coalesce(not is_own, false) as competed
from intermediate.spells as spells
cross join intermediate.outcomes as outcomes
left join meanings on meanings.outcome = outcomes.outcome and meanings.outcome_value = spells.outcome_value
where not {{ is_traced() }}
