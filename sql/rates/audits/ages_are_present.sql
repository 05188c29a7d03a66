-- An age band that has no rows in any year is a true zero only if it plausibly could be. It should have at least the lower
-- rate of the two bands beside it. And people of every age die, so for all deaths it should have the lowest rate known anywhere.
-- severity: warning
-- guards: intermediate.group_totals
{% set limit, all_deaths = thresholds.absent_cases, settings.measures.total_deaths -%}
with bands as (
    select condition, age_from, {{ total_count('cases') }} as cases, sum(person_years) as person_years, bool_or(has_zero_rows) as has_zero_rows
    from intermediate.yearly_series
    where by_column = 'age' and condition is not null
    group by condition, age_from
),

expectations as (
    select
        *,
        greatest(
            least(coalesce(lag(cases / nullif(person_years, 0)) over by_age, 0), coalesce(lead(cases / nullif(person_years, 0)) over by_age, 0)),
            {% if all_deaths -%}
            case when {{ is_named('condition', [all_deaths]) }} then greatest(
                case when age_from = 0 then {{ limit.least_infant_deaths }} / lead(age_from) over by_age end,
                {{ limit.least_death_rate }} * power(2, greatest(0, age_from - {{ limit.ageing_from }}) / {{ limit.doubling_years }})
            ) end,
            {% endif -%}
            0
        ) * person_years as expected,
        max(cases) over (partition by condition) as most_cases
    from bands
    window by_age as (partition by condition order by age_from)
)

select 'absent-cases' as code, 'ages' as cause, concat('''', condition, ''' at some ages') as subject, condition, concat(
    'No cases of ''', condition, ''' in any year for the age band', case when count(*) > 1 then concat('s from ', min(age_from), ' up to that') end,
    ' from ', max(age_from), ', where at least ', cast(round(sum(expected)) as bigint), ' would be usual. Figures for all ages, and life ',
    'expectancy, take that for a true zero. Add the rows, with 0 if there were none, or limit the condition with `ages`.'
) as message
from expectations
where cases = 0 and not has_zero_rows and most_cases > 0 and expected > 0
group by condition
having sum(expected) >= {{ limit.expected_in_place }}
