-- Cases and person-years by age band, for every group and every total. All the rates start here.
-- A masked count or an unknown population makes every sum that contains it unknown.
-- grain: {{ keys }}, age_from
{% set fixed = cols('condition', 'year', 'years_pooled', 'age_from') -%}
select
    {{ with_totals(fixed, by) }},
    {{ stratum_sums() }}
from intermediate.contributions
group by {{ totals_over(fixed, dimensions) }}
{% if engine == 'duckdb' -%}
-- Sorted once here, a large table is quicker for each of its readers to group and to sort.
order by {{ keys }}, age_from
{%- endif %}
