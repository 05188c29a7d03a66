-- The risk of a first event over the life table's whole span, by each of the usual methods side by side, with the
-- odds, rates and mean follow-up. The risks differ in what they assume of the people who were lost.
{% set group = cols('outcome', cohort.fixed) -%}
{% set unit = literal(settings.cohort.per) -%}
-- grain: {{ group }}, measure
with parts as (
    select
        counts.*,
        curves.* exclude ({{ group }}),
        time_at_risk / {{ literal(cohort.units_per_year) }} as person_years,
        (time_to - time_from) / {{ literal(cohort.units_per_year) }} as years,
        (people + (people - events - lost)) / 2e0 as average_population,
        {{ divide('events', 'people') }} as simple_risk,
        {{ proportion_limit('events', 'people', '-') }} as simple_lower,
        {{ proportion_limit('events', 'people', '+') }} as simple_upper,
        poisson.count_lower,
        poisson.count_upper
    from intermediate.span_counts as counts
    join intermediate.span_curves as curves on {{ same('curves', 'counts', group) }}
    {{ join_poisson_limits('intermediate.span_counts', 'events') }}
),

{# Each measure: what it is a function of (the estimate, then its limits), and that function of x. -#}
{% set simple, counted = ['simple_risk', 'simple_lower', 'simple_upper'], ['events', 'count_lower', 'count_upper'] -%}
{% set stayed = '(people - lost)' -%}
{% set measures = {
    'risk_ignoring_losses': (simple, '#'),
    'risk_excluding_losses': ([divide('events', stayed), proportion_limit('events', stayed, '-'), proportion_limit('events', stayed, '+')], '#'),
    'risk_actuarial': (['actuarial', 'actuarial_lower', 'actuarial_upper'], '#'),
    'risk_kaplan_meier': (['kaplan_meier', 'kaplan_meier_lower', 'kaplan_meier_upper'], '#'),
    'risk_aalen_johansen': (['aalen_johansen', none, none], '#'),
    'risk_from_rate': (counted, '1 - exp(-' ~ divide('#', 'person_years') ~ ' * years)'),
    'odds': (simple, odds_from('#')),
    'logit': (simple, 'case when # > 0 and # < 1 then ln(' ~ odds_from('#') ~ ') end'),
    'rate': (counted, divide('#', 'person_years') ~ ' * ' ~ unit),
    'rate_average_population': (counted, divide('#', 'average_population * years') ~ ' * ' ~ unit),
    'mean_follow_up': ([divide('time_at_risk', 'people'), none, none], '#'),
} -%}
measured as (
    {% for measure, (values, formula) in measures.items() -%}
    select
        {{ group }}, time_from, time_to, people, events, lost, person_years, is_open, longest,
        '{{ measure }}' as measure
        {%- for name in ['estimate', 'ci_lower', 'ci_upper'] %},
        {{ formula.replace('#', values[loop.index0]) if values[loop.index0] else 'cast(null as double)' }} as {{ name }}
        {%- endfor %}
    from parts
    {{ 'union all' if not loop.last }}
    {% endfor -%}
)

select
    outcome,        -- The outcome
    {{ cohort.fixed ~ ',' if cohort.fixed }}
    measure,        -- What is estimated. Rates are per {{ '{:,.10g}'.format(settings.cohort.per) }} person-years, and mean follow-up is in {{ settings.cohort.time_unit }}
    estimate,       -- Its value; a risk runs from 0 to 1
    case when estimate is not null then ci_lower end as ci_lower,
    case when estimate is not null then ci_upper end as ci_upper,
    time_from,      -- Start of the span, in {{ settings.cohort.time_unit }} since first entry
    time_to,        -- Its end
    people,         -- People at risk at some time in the span
    events,         -- Of those, people with a first event in it
    lost,           -- People who left before its end without the outcome, competing events included
    person_years,   -- Time at risk of a first event in the span
    {{ notes(
        ("estimate is null and measure in ('odds', 'logit')", "'the risk is 0 or 1'"),
        ("estimate is null and measure = 'risk_excluding_losses'", "'everyone was lost'"),
        ("estimate is null and measure not in ('odds', 'logit', 'risk_excluding_losses')", "'no time at risk'"),
        ("estimate is not null and ci_upper is null and measure in ('risk_actuarial', 'risk_kaplan_meier')",
            "'a risk of 0 or 1 has no log-log limits'"),
        ("longest < time_to and measure <> 'rate' and measure <> 'mean_follow_up'", "'follow-up ends before the span does'"),
        ("is_open and measure in ('risk_ignoring_losses', 'risk_excluding_losses', 'odds', 'logit', 'rate_average_population')",
            "'takes no account of late entries and gaps'")
    ) }} as note
from measured
