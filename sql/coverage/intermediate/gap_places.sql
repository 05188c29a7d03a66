-- Each stated gap beside every finest place that it takes in, those with an unknown label too.
{% if by -%}
select distinct {{ by.of('places') }}, gap_from, gap_to
from (select distinct {{ by }} from facts.groups) as places
join intermediate.gaps as gaps on {{ is_place_of_gap('gaps', 'places') }}
{%- else -%}
select distinct gap_from, gap_to from intermediate.gaps
{%- endif %}
