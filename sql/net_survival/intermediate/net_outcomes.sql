-- Whether each outcome can have net survival. It must be death from any cause: with deaths from other causes censored,
-- the old would leave early, and no weight would make up for them.
-- grain: outcome
{{ skip_unless(settings.cohort.net_survival, '[cohort] has no net_survival') -}}
with endings as (
    select outcome_value, outcome from intermediate.outcome_values where is_event and (found_in = 'cohort' or outcome is null)
),

with_rivals as (
    select distinct outcomes.outcome
    from intermediate.outcomes as outcomes
    cross join endings
    left join endings as own on own.outcome = outcomes.outcome and own.outcome_value = endings.outcome_value
    where own.outcome is null
)

select
    outcomes.outcome,
    case
        when is_recurrent then {{ note_text('recurrent_outcome') }}
        when with_rivals.outcome is not null then {{ note_text('rival_outcomes') }}
        when served.outcome is null then {{ note_text('unrated_outcome') }}
        when not is_life_table then {{ note_text('no_life_table') }}
    end as unfit_because
from intermediate.outcomes as outcomes
left join with_rivals on with_rivals.outcome = outcomes.outcome
left join (select outcome, {{ is_life_table() }} as is_life_table from intermediate.cohort_reference group by outcome) as served on served.outcome = outcomes.outcome
