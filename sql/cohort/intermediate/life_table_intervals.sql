-- The life table's intervals, in time_unit: between life_table_breaks, or else yearly until the longest follow-up ends.
-- grain: time_from
{% if cohort.intervals -%}
{{ rows(cohort.intervals, time_from='double', time_to='double') }}
{%- else -%}
{% set year = literal(cohort.units_per_year) -%}
select (years - 1) * {{ year }} as time_from, case when years = last_year then longest else years * {{ year }} end as time_to
from (
    select max(time) as longest, greatest(cast(ceil(max(time) / {{ year }} - 1e-9) as integer), 1) as last_year
    from intermediate.risk_set_changes
    having count(*) > 0
) as span
{{ series(1, 'last_year', 'years') }}
{%- endif %}
