-- The run lists the values of `outcome` that it took as censoring, those that it took as events though they do not
-- read like one, and the settings that matched nothing.
-- severity: warning
{% set listed = thresholds.cohort.listed_values -%}
with censoring as (
    select outcome_value, row_number() over (order by outcome_value) as place
    from intermediate.outcome_values
    where found_in = 'cohort' and not is_event
)

select 'censoring-values' as code, concat(
    'Values of outcome taken as censoring: ',
    string_agg(case when place <= {{ listed }} then outcome_value end, ', ' order by outcome_value),
    case when count(*) > {{ listed }} then concat(' and ', count(*) - {{ listed }}, ' more') else '' end,
    '. List any that are events under `outcomes` or `competing`.'
) as message
from censoring
having count(case when lower(outcome_value) not in ('0', 'false', 'no') then 1 end) > 0
union all
select 'outcome-unmatched' as code, concat('No row has a value of the outcome ''', outcome, ''', so it has no events.') as message
from intermediate.outcomes
where outcome not in (select outcome from intermediate.outcome_values where outcome is not null)
{% if not cohort.outcome_values -%}
union all
select 'doubtful-outcome' as code, concat(
    'The value ''', outcome, ''' is counted as an outcome of its own. If it means censoring or a missing value, ',
    'list the real outcomes under `outcomes`.'
) as message
from intermediate.outcomes
where {{ is_among('outcome', cohort.like_censoring) }}
    or outcome like '#%' or lower(outcome) like 'lost %' or lower(outcome) like 'alive %' or lower(outcome) like 'censored %'
{% endif %}
