-- The finest groups that have people or cases.
-- grain: {{ stratum_by }}
-- narrow: {{ stratum_by }}
-- datasets: together
{{ skip_unless(stratum_by, 'there are no groups') -}}
select distinct {{ stratum_by }} from intermediate.case_counts
union
select distinct {{ stratum_by }} from intermediate.midyear_population
{% if lacking_by -%}
union
select distinct {% for name in stratum_by %}{{ label_for_cases(name, 'people') }}{{ ', ' if not loop.last }}{% endfor %}
from intermediate.midyear_population as people
{%- endif %}
