-- The population estimates, with each place where it first lay in its hierarchy, so that a move does not break its series.
-- stored: view
{% set levels = cols(*hierarchies) -%}
{% if hierarchies -%}
select given.* exclude ({{ levels }}){% for level in levels %}, homes.{{ ident('home_' ~ level) }} as {{ ident(level) }}{% endfor %}
from staging.population as given
join (select distinct spans.* exclude (year_from, year_to) from intermediate.place_spans as spans) as homes on {{ same('homes', 'given', levels) }}
{%- else -%}
select * from staging.population
{%- endif %}
