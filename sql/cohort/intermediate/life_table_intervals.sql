-- The life table's intervals, in time_unit: between life_table_breaks, or else yearly until the longest follow-up ends.
-- The hours by which an anniversary can pass a whole year make no interval of their own, unless they hold an event.
-- grain: time_from
{% if cohort.intervals -%}
{{ rows(cohort.intervals, time_from='double', time_to='double') }}
{%- else -%}
{% set year = literal(cohort.units_per_year) -%}
select (years - 1) * {{ year }} as time_from, case when years = last_year then longest else years * {{ year }} end as time_to
from (
    select max(reached) as longest, greatest(cast(ceil(max(reached) / {{ year }} - 1e-9) as integer), 1) as last_year
    from (
        select
            {% if cohort.dated -%}
            case when events = 0 and time > {{ year }} and time % {{ year }} < {{ literal((1 + cohort.exit_shift) / cohort.clock_per_unit) }}
                then floor(time / {{ year }}) * {{ year }} else time end
            {%- else %}time{% endif %} as reached
        from intermediate.risk_set_changes
    ) as times
    having count(*) > 0
) as span
{{ series(1, 'last_year', 'years') }}
{%- endif %}
