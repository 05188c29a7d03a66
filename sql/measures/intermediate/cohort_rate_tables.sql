-- The cohort as two-by-two tables of person-time: each level of a covariate beside its reference, in strata of
-- age and period. Time at an unknown level is compared with nothing.
-- grain: study, outcome, exposed, age_from, period_from
{{ skip_unless(reference_levels, '[cohort] has no reference') -}}
with cells as (
    {% for name, level in reference_levels.items() -%}
    select
        {{ literal(name) }} as study,
        outcome,
        {{ ident(name) }} as level,
        {{ literal(level) }} as reference,
        age_from,
        period_from,
        sum(events) as events,
        sum(person_years) as person_years
    from person_time
    group by outcome, {{ ident(name) }}, age_from, period_from
    {{ 'union all' if not loop.last }}
    {% endfor %}
)

{{ beside_reference('cells', 'events', 'person_years', ['age_from', 'period_from']) }}
