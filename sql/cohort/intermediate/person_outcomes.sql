-- Each person's follow-up to their first event of each outcome. Someone who was never at risk of it has no row.
-- Times are in time_unit since the person's first entry, and covariates are those of their first row.
-- grain: outcome, person
-- stored: view
{% set person = cols('outcome', 'person', cohort.fixed) -%}
select
    {{ person }},
    people,                                 -- People that the row stands for: weigh by it
    time_in,                                -- When they were first at risk
    time_out,                               -- When they were last at risk
    time_out - time_in as time_at_risk,     -- Time between the two, less any gaps
    had_event,                              -- Follow-up ended in the outcome
    competed                                -- It ended in another outcome or a competing event
from intermediate.stretches
where is_single
union all
select {{ person }}, people, min(time_in), max(time_out), sum(time_out - time_in), bool_or(had_event), bool_or(competed)
from intermediate.traced_spells
group by {{ person }}, people
