-- The rows of the events source that do not count, but start a washout all the same.
-- grain: record
-- stored: view
{{ skip_unless(cohort.washout, 'there is no washout') -}}
{{ staged_events("set_aside in ('outside_follow_up', 'in_washout', 'after_first_event')") }}
