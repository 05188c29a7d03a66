-- The rates that each outcome is set against: those of reference_rates, or else the project's own specific rates,
-- for all areas together, of the condition with the outcome's name. Past the table's edge the nearest row holds.
-- A year in which no case has a stratum has no rates, rather than rates of zero.
-- grain: outcome, sex, year_from, age_from
{% set external, own = has('staging.reference_rates'), has('specific_rates') -%}
{{ skip_unless(external or own, 'there are neither reference_rates nor cases and a population') -}}
{% set by_sex = 'sex' in by and given('cohort', 'sex') -%}
with external as (
    {% if external -%}
    select outcome, sex, year_from, year_to, age_from, age_to, rate
    from ({{ reference_rates_for('intermediate.outcomes', 'outcome') }}) as serving
    {%- else -%}
    {{ rows([], outcome='varchar', sex='varchar', year_from='integer', year_to='integer', age_from='integer', age_to='integer', rate='double') }}
    {%- endif %}
)

select * from external
{% if own -%}
union all
select
    outcome,
    sex,
    case when lag(year) over years is null then 0 else year end as year_from,
    coalesce(lead(year) over years, 10000) as year_to,
    case when lag(age_from) over ages is null then 0 else age_from end as age_from,
    coalesce(lead(age_from) over ages, {{ open_age }}) as age_to,
    rate
from (
    select
        outcomes.outcome,
        {{ 'rates.sex' if by_sex else 'conditions.sex' }},      -- NULL serves both sexes
        rates.year,
        rates.age_from,
        case when placed.cases = 0 or placed.unplaced < placed.cases or placed.cases is null then rates.rate / {{ per }} end as rate
    from intermediate.outcomes as outcomes
    join intermediate.conditions as conditions on lower(conditions.condition) = lower(outcomes.outcome)
    join specific_rates as rates on rates.condition = conditions.condition
    join intermediate.unplaced_cases as placed on {{ same('placed', 'rates', 'condition', 'year') }}
    where outcomes.outcome not in (select outcome from external)
        and rates.years_pooled = 1
        and rates.year in (select year from intermediate.years where share_covered > 0)
        and rates.year in (select year from denominators where method is not null)
        and rates.age_from is not null
        and {{ is_total(by.without('sex') if by_sex else by, 'rates') }}
        {% if by_sex %}and rates.sex not in ('All', 'Unknown'){% endif %}
) as own
window
    years as (partition by outcome, sex, age_from order by year),
    ages as (partition by outcome, sex, year order by age_from)
{%- endif %}
