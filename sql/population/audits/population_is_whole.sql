-- A WONDER export that leaves out rows for want of deaths leaves out their people too. The signs are strata that are
-- missing, ages that stop short, and counts so small that others must have been zero.
-- severity: warning
-- guards: intermediate.midyear_population
{{ skip_unless(population_omits, 'the population is no such export') -}}
with shape as (
    select
        count(*) as found,
        cast(count(distinct estimate_at) as double) * count(distinct age_from)
            {% for levels in dimensions %} * count(distinct concat_ws(' / ', {{ levels }})){% endfor %}
            {% for name in population_by.without(by) %} * count(distinct {{ ident(name) }}){% endfor %} as wanted,
        min(age_from) > {{ (settings.rates.age_breaks or [0])[0] }} or max(age_to) < {{ thresholds.ages.oldest_band }} as lacks_ages,
        min(file) as file
    from staging.population
)

select 'zero-rows-omitted' as code, concat(
    file, ' was exported with {{ population_omits | map('replace', 'Suppressed', 'suppressed values') | map('lower') | join(' and ') }} not shown, ',
    'so strata with few or no deaths are missing, and their people with them. Rates over those strata are too high. ',
    'Export it again with Show Zero Values and Show Suppressed Values.'
) as message
from shape
where found < wanted or (lacks_ages and {{ literal(not population_ages_chosen) }})
    {% if has('intermediate.case_cells') and by.without('sex') -%}
    or (select min(coalesce("count", 0)) from intermediate.case_cells where set_aside is null) <= {{ thresholds.population.small_count }}
    {%- endif %}
