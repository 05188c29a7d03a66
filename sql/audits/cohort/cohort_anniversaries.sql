-- People followed to an anniversary fall hours short of a break, since a year here is 365.25 days, and so count as lost.
-- severity: warning
{{ skip_unless(cohort.dated and settings.cohort.time_unit in ('years', 'months'), 'the breaks are whole days') -}}
with exits as (
    select outcome, time, events, censored - competing as censored from survival where {{ is_total(cohort.fixed) }}
),

early as (
    select outcome, sum(censored) as people
    from exits
    join intermediate.life_table_intervals
        on time < time_to and time >= time_to - {{ literal(1 / cohort.clock_per_unit) }}
    group by outcome
)

select 'reference-stretched' as code, concat(
    early.people, ' people leave less than a day before a break of the life table, as on an anniversary, and count as lost ',
    'there. If they completed it, set time_unit = "days" and give life_table_breaks in days, as in [0, 365].'
) as message
from early
join (select outcome, sum(events + censored) as people from exits group by outcome) as everyone on everyone.outcome = early.outcome
where early.people >= greatest(5, 0.1 * everyone.people)
