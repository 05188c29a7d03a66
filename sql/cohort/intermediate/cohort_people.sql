-- Each person's whole follow-up, whatever their events. Covariates are those of their first row, and each
-- `summarise` column has the first value given.
-- grain: person
-- stored: view
{% set measured = settings.cohort.summarise -%}
{% set length = '(spell_stop - spell_start) / ' ~ literal(cohort.clock_per_unit) -%}
select
    {{ cols('person', cohort.fixed, measured) }},
    people,                             -- People that the row stands for: weigh by it
    {{ length }} as follow_up_time      -- In time_unit, without gaps
from intermediate.spells
where not is_repeated
union all
select
    {{ cols('person', cohort.fixed) }},
    {% for name in measured -%}
    min_by({{ ident(name) }}, case when {{ ident(name) }} is not null then row_order end),
    {% endfor -%}
    people,
    sum(follow_up_time)
from (
    select
        {{ baseline_covariates() }}{{ cols('person', 'people', measured) }},
        {{ length }} as follow_up_time,
        row_number() over (partition by person order by {{ cols('entered', 'exited', measured) }}) as row_order
    from intermediate.spells
    where is_repeated
) as ordered
group by {{ cols('person', cohort.fixed) }}, people
