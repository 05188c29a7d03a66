-- The rows of the events source that do not count, but start a washout all the same.
-- grain: record
-- stored: view
{{ skip_unless(cohort.washout, 'there is no washout') -}}
select
    record,
    file,
    line,
    person_id,      -- Identifies the person
    event_date,     -- Date of the event
    outcome         -- The kind of event, as given
from intermediate.events_validated
where set_aside in ('outside_follow_up', 'in_washout', 'after_first_event')
