-- The project's own rates are fit to give a cohort its expected events.
-- severity: warning
-- guards: cohort_smr
with served as (
    select outcomes.outcome, conditions.condition, definitions.age_from, definitions.age_to
    from intermediate.outcomes as outcomes
    join intermediate.conditions as conditions on lower(conditions.condition) = lower(outcomes.outcome)
    left join intermediate.definitions as definitions on definitions.condition = conditions.condition
    {% if has('staging.reference_rates') -%}
    where outcomes.outcome not in (select outcome from ({{ reference_rates_for('intermediate.outcomes', 'outcome') }}) as external)
    {%- endif %}
)

select 'own-rates-shared' as code, concat(
    'The rates for ''', served.condition, ''' leave out ', {{ percent(divide('sum(unplaced)', 'sum(cases)')) }},
    ' of its cases for unknown age or sex, so the cohort''s expected events are too few and its SMR too high.'
) as message
from served
join intermediate.unplaced_cases as placed on placed.condition = served.condition
group by served.condition
having sum(unplaced) > 0.02 * sum(cases)
union all
select 'reference-stretched' as code, concat(
    'The cohort has time outside the ages that ''', served.condition, ''' is limited to. The nearest age''s rate is used for it.'
) as message
from served
join intermediate.lexis_cells as cells on cells.outcome = served.outcome and cells.left_out_by is null
where cells.age < served.age_from or cells.age >= served.age_to
