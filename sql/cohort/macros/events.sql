{# The rows of the events source that pass `test`, as they are kept. #}
{% macro staged_events(test) -%}
select
    record,
    file,
    line,
    person_id,      -- Identifies the person
    event_date,     -- Date of the event
    outcome         -- The kind of event, as given
from intermediate.events_validated
where {{ test }}
{%- endmacro %}
