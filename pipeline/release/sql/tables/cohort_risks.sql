-- The measures of a group give its people, events and losses, so they need all three.
with judged as (
    select
        *,
        {{ suppression_of_all(('people', curve_cell('people')), ('events', curve_cell('events')), ('lost', curve_cell('lost'))) }}
            as suppression
    from main.cohort_risks
)

select
    {{ cols('outcome', cohort.fixed, 'measure') }},
    {{ estimate_columns() }},
    time_from,
    {{ printed_end('judged.time_to') }} as time_to,
    {% for count in ['people', 'events', 'lost'] -%}
    {{ shown(printed(count)) }} as {{ count }},
    {% endfor -%}
    {{ as_rate('person_years') }} as person_years,
    {{ released_note() }} as note,
    suppression,
    {{ is_reliable('events', 'abs(estimate)') }} as reliable
from judged
