-- The outcomes reported. A cohort with none still has person-time, under the name 'event'.
-- grain: outcome
with named as (
    select outcome, found_in = 'events' as is_recurrent from intermediate.outcome_values where outcome is not null
    union all
    select outcome, false from ({{ rows(settings.cohort.outcomes, outcome='varchar') }}) as configured
)

select
    outcome,
    bool_or(is_recurrent) as is_recurrent   -- It is in the events source, so washout applies
from named
group by outcome
union all
select 'event', false from (select count(*) as found from named) as counted where found = 0
