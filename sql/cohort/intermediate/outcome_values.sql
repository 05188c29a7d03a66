-- What each value of `outcome` in the files stands for: a row for each outcome that it is an event of, or else
-- one row with no outcome. A value that is neither an event nor competing is censoring.
-- grain: found_in, outcome_value, outcome
-- records: no
with found as (
    select distinct 'cohort' as found_in, outcome_value from intermediate.follow_up_totals
    {% if has('landed.events') -%}
    union all
    select distinct 'events' as found_in, outcome as outcome_value from landed.events where set_aside is null
    {%- endif %}
),

defined as (
    {% if cohort.outcome_values -%}
    select outcome, listed from staging.outcome_lists where is_taken
    {%- else -%}
    select min(outcome_value) as outcome, lower(outcome_value) as listed
    from found
    where not {{ is_among('outcome_value', cohort.competing + cohort.censoring | list) }}
    group by lower(outcome_value)
    {%- endif %}
)

select distinct
    found.found_in,
    found.outcome_value,
    defined.outcome,
    defined.outcome is not null or {{ is_among('found.outcome_value', cohort.competing) }} as is_event
from found
left join defined on defined.listed = lower(found.outcome_value)
where found.outcome_value is not null
