-- The stretches at risk that `survival` has, in days since first entry and up to the last time asked for, with what
-- decides each patient's age group and population hazard.
with stretches as (
    select
        *,
        round(time_in * {{ literal(cohort.clock_per_unit) }}) as day_in,
        round(time_out * {{ literal(cohort.clock_per_unit) }}) as day_out
    from intermediate.stretches
    where outcome in (select outcome from intermediate.net_outcomes where unfit_because is null)
),

births as (
    select person, birth_date, sex as known_sex from intermediate.spells where not is_repeated
    union all
    select person, min(birth_date), coalesce(min_by(sex, case when sex <> 'Unknown' then entered end), 'Unknown')
    from intermediate.spells
    where is_repeated
    group by person
)

select
    {{ cols('outcome', cohort.fixed).of('stretches') }},
    coalesce(ages.age_group, 'Other') as age_group,     -- Other is in no age group of the standard
    known_sex,
    birth_date,
    people,
    first_entry,
    day_in,
    least(day_out, {{ net_horizon() }}) as day_out,
    had_event and day_out <= {{ net_horizon() }} as has_died
from stretches
join births on births.person = stretches.person
left join intermediate.net_age_groups as ages
    on {{ age_on('birth_date', clock_date('first_entry')) }} between ages.age_from and ages.age_to - 1
where day_in < {{ net_horizon() }}
