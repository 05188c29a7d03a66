-- An interval's own risk needs its events to be shown.
{% set counts = {} -%}
{% for count in ['at_risk', 'entered', 'events', 'withdrawn'] %}{{ counts.update({count: curve_cell(count, ['time_from'])}) or '' }}{% endfor -%}
with intervals as (
    select * replace ({{ printed_end('counts.time_to') }} as time_to, {{ shown('risk', 'printed_events is not null' if perturbs() else 'suppression is null') }} as risk)
    from {{ with_printed('main.life_table', counts, apart=true) }} as counts
)

{{ released_curve('life_table', 'intervals') }}
