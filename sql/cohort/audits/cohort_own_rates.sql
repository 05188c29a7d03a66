-- The project's own rates rest on few enough cases of unknown age or sex to give a cohort its expected events.
-- severity: warning
-- guards: cohort_smr
-- datasets: together
select 'own-rates-shared' as code, outcomes.outcome as condition, concat(
    'The rates that ''', outcomes.outcome, ''' is set against share out ', cast(round(sum(shared_cases)) as bigint),
    ' cases of unknown age or sex, ', {{ percent('(sum(shared_cases) / nullif(sum(cases + shared_cases), 0))') }},
    ' of all. If they differ from the known, the expected events are wrong: give reference_rates instead.'
) as message
from intermediate.outcomes as outcomes
join intermediate.own_rates as rates on lower(rates.condition) = lower(outcomes.outcome)
where outcomes.outcome not in (select outcome from intermediate.cohort_reference where is_external)
group by outcomes.outcome
having sum(shared_cases) > {{ thresholds.unknowns.age_share }} * sum(cases + shared_cases)
