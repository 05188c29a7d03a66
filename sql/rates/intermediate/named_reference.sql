-- The population's own spelling of the group that [rates] reference names, with its place in any hierarchy.
{% set named = cols(comparator.items() | selectattr(1, 'eq', 'named') | map(attribute=0)) -%}
{{ skip_unless(named, 'the reference names no group') -}}
-- grain: {{ named }}
select distinct {{ named }}
from staging.population
where true{% for name, label in reference_labels.items() %} and lower({{ ident(name) }}) = lower({{ literal(label) }}){% endfor %}
