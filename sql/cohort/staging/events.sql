-- The rows of the events source that count, each with the file and line that it came from.
-- grain: record
-- stored: view
{{ staged_events('set_aside is null') }}
