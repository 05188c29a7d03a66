-- An interval's risk needs all of its counts, and survival those of every interval so far.
{% set counts = [] -%}
{% for count in ['at_risk', 'entered', 'events', 'withdrawn'] %}{{ counts.append((count, curve_cell(count, ['time_from']))) or '' }}{% endfor -%}
with counts as (
    select *, {{ suppression_of_all(*counts) }} as suppression, {{ suppression_of(*counts[0]) }} is null as at_risk_shown
    from main.life_table
),

assessed as (
    select *, {{ shown_so_far('counts') }} as curve_shown from counts
)

select
    {{ cols('outcome', cohort.fixed, 'time_from') }},
    {{ printed_end('assessed.time_to') }} as time_to,
    {{ shown(printed('at_risk'), 'at_risk_shown') }} as at_risk,
    {% for count in ['entered', 'events', 'withdrawn'] -%}
    {{ shown(printed(count)) }} as {{ count }},
    {% endfor -%}
    {{ as_proportion('risk') }} as risk,
    {{ released_curve(['survival', 'ci_lower', 'ci_upper'], note_words('hidden_interval')) }}
from assessed
