-- Deaths add up over steps, age groups and groups. Everyone's are the events of the life table, and of the whole curve.
{% set wider -%}
case when age_group in ('All', 'Left out') then 'Everyone' when age_group in ('Standardised', 'Other') then 'All' else 'Standardised' end
{%- endset -%}
select {{ net_cell(day_from='span_from', day_to='span_to') }} as total, {{ net_cell() }} as part, 'steps' as along
from intermediate.net_spans
where (span_from, span_to) <> (day_from, day_to)
union all
select {{ net_cell(wider) }}, {{ net_cell() }}, 'ages' from intermediate.net_steps where age_group <> 'Everyone'
union all
select {{ curve_cell('events', ['time_from']) }}, {{ net_cell() }}, 'net steps'
from intermediate.net_steps
join intermediate.life_table_intervals on {{ as_days('time_from') }} <= day_from and day_to <= {{ as_days('time_to') }}
where age_group = 'Everyone'
union all
select {{ curve_cell('first events') }}, {{ net_cell() }}, 'net steps' from intermediate.net_steps where age_group = 'Everyone'
{% call(level) group_sums('intermediate.net_steps', cohort.fixed) %}{{ net_cell(rolled_up=level) }}{% endcall %}
