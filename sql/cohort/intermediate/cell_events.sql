-- Events by single year of age and calendar year. Each is placed at the last moment at which its person was at
-- risk, so a death on a birthday belongs to the age before it.
-- grain: outcome, {{ cohort.strata }}, age, year
-- records: no
{% set kept = cols('person_id', 'people', 'birth_date', cohort.traits, cohort.each_scale('origin')) -%}
with counted as (
    select meanings.outcome, exit_moment as moment, {{ kept }}
    from intermediate.spells as spells
    join intermediate.outcome_values as meanings on meanings.outcome_value = spells.outcome_value
    where not {{ is_traced() }} and exits_in_window and meanings.found_in = 'cohort' and meanings.outcome is not null
    union all
    select occurrences.outcome, occurrences.moment, {{ kept }}
    from intermediate.occurrences as occurrences
    join intermediate.spells as spells on spells.person = occurrences.person
    where is_counted and {{ is_traced() }} and not is_covered
        and ((spell_start < moment and moment < spell_stop) or moment = spell_start)
),

{% set day = clock_date('floor(moment)') if cohort.dated else 'cast(null as date)' -%}
placed as (
    select
        outcome,
        people,
        {{ cohort.traits }},
        {% for name in cohort.changing -%}
        coalesce(periods.{{ ident(name) }}, 'Unknown') as {{ ident(name) }},
        {% endfor -%}
        {% for scale in cohort.scales -%}
        {{ band_at(scale, 'moment') }} as {{ ident(scale.name ~ '_band') }},
        {% endfor -%}
        {{ age_on('birth_date', day) }} as age,
        year({{ day }}) as year
    from counted
    {% if cohort.changing -%}
    left join intermediate.exposure_periods as periods on periods.person_id = counted.person_id
    where period_opens is null or (period_opens <= moment and moment < period_closes)
    {%- endif %}
)

select outcome, {{ cohort.strata }}, cast(age as integer) as age, cast(year as integer) as year, cast(sum(people) as bigint) as events
from placed
group by outcome, {{ cohort.strata }}, age, year
