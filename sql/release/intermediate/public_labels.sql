-- The labels that may be published, in lower case: those that the config, the known spellings or the population have,
-- Midyear's own bands, and those that enough cases have. Any other could be a name, typed in the wrong cell.
select lower(word) as public_label from ({{ rows(known_labels, word='varchar') }}) as known
union select lower(label_text) from intermediate.label_counts where holders >= {{ settings.release.threshold }}
{% set bands = cols('age_group', 'period', settings.cohort.scales) -%}
{% for table, names in [('staging.population', population_by), ('main.denominators', ['age_group']), ('main.person_time', bands)] if has(table) -%}
{% for name in names %}union select lower(cast({{ ident(name) }} as varchar)) from {{ table }} group by {{ ident(name) }}
{% endfor %}{% endfor %}
