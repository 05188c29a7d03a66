-- The curve at the end of each step, and no one's own time. A value needs every step so far to be shown.
{% set curve = cols('outcome', cohort.fixed) -%}
{% set at_risk = ('at_risk', curve_cell('at_risk', ['time_from'])) -%}
with counts as (
    select
        *,
        {{ suppression_of_all(
            at_risk,
            ('events', curve_cell('step events', ['time_from'])),
            ('censored', curve_cell('step censored', ['time_from']))
        ) }} as suppression,
        {{ suppression_of(*at_risk) }} is null as at_risk_shown
    from intermediate.survival_steps
    where at_risk + events + censored > 0
),

assessed as (
    select
        counts.*,
        {{ shown_so_far('counts') }} as curve_shown,
        coalesce(reached.survival, 1) as survival,
        reached.ci_lower,
        reached.ci_upper,
        coalesce(reached.cumulative_hazard, 0) as cumulative_hazard,
        coalesce(reached.cumulative_incidence, 0) as cumulative_incidence,
        reached.note
    from counts
    asof left join main.survival as reached on {{ same('reached', 'counts', curve) }} and counts.time_to >= reached.time
)

select
    {{ curve }},
    time_from,              -- Start of the step, in {{ settings.cohort.time_unit }} since first entry
    {{ printed_end('assessed.time_to') }} as time,    -- Its end, at which the curve is read
    {{ shown(printed('at_risk'), 'at_risk_shown') }} as at_risk,    -- People at risk at the start of the step
    {{ shown(printed('events')) }} as events,                       -- First events during the step
    {{ shown(printed('censored')) }} as censored,                   -- People who leave during the step without the outcome
    cast(null as bigint) as competing,  -- Never released; each competing outcome has rows of its own
    {{ released_curve(['survival', 'ci_lower', 'ci_upper', 'cumulative_hazard', 'cumulative_incidence'], note_words('hidden_step')) }}
from assessed
