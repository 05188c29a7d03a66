-- The conditions that [measures] names exist. Without [conditions], one may just have had no case yet.
-- severity: {{ 'error' if settings.conditions else 'warning' }}
{% set measures, named = settings.measures, [] -%}
{% for setting in ['deaths', 'against_births', 'duration_days'] -%}
    {% for name in measures[setting] or [] %}{% set _ = named.append((setting, name)) %}{% endfor -%}
{% endfor -%}
{% set _ = named.append(('total_deaths', measures.total_deaths)) if measures.total_deaths else none -%}
{{ skip_unless(named, '[measures] names no condition') -}}
select 'condition-unknown' as code, concat('midyear.toml: measures.', setting, ': there is no condition called ''', name, '''.') as message
from ({{ rows(named, setting='varchar', name='varchar') }}) as named
where lower(trim(name)) not in (
    {% if settings.conditions -%}
    select lower(condition) from intermediate.conditions
    {%- elif several_codes -%}
    select distinct lower({{ full_name('code') }}) from intermediate.listed_codes
    {%- else -%}
    select distinct lower({{ full_name('condition') }}) from landed.cases where condition is not null
    {%- endif %}
)
