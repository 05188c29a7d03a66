-- The cohort as two-by-two tables of people, for the covariates that do not change: those who had the outcome
-- at any time in their follow-up, out of all who were at risk of it.
-- grain: study, outcome, exposed
-- records: no
{% set fixed = cols(cohort.fixed | select('in', reference_levels)) -%}
{{ skip_unless(fixed, '[cohort] has no reference for a fixed covariate') -}}
with groups as (
    select
        outcome,
        {{ fixed }},
        sum(case when had_event then people else 0 end) as events,
        sum(people) as people,
        min(case when not had_event then time_at_risk end) as shortest,
        max(time_at_risk) as longest
    from intermediate.person_outcomes
    group by outcome, {{ fixed }}
),

cells as (
    {% for name in fixed -%}
    select
        {{ literal(name) }} as study,
        outcome,
        {{ ident(name) }} as level,
        {{ literal(reference_levels[name]) }} as reference,
        sum(events) as events,
        sum(people) as people
    from groups
    group by outcome, {{ ident(name) }}
    {{ 'union all' if not loop.last }}
    {% endfor %}
),

spans as (
    -- The slack is for leap days.
    select outcome, coalesce(min(shortest) < 0.99 * max(longest), false) as has_losses from groups group by outcome
)

select tables.*, has_losses
from ({{ beside_reference('cells', 'events', 'people') }}) as tables
join spans on spans.outcome = tables.outcome
