-- Entries and exits, added up by year of birth and calendar year. This is the only pass over the people that the
-- Lexis split needs; intermediate.cell_time says how the sums are used.
-- A birthday is held as days from 1 January of a common year. It falls a day later in a leap year if it is after
-- February, so 29 February is day 59 in every year, which in a common year is 1 March.
{% set strata = cols('outcome' if has('landed.events') else (), cohort.strata) -%}
-- grain: {{ strata }}, born_in, year, is_exit, had_birthday
-- records: no
{{ skip_unless(cohort.dated, 'the cohort has durations alone') -}}
{% set weight = 'people * ' if given('cohort', 'count') else '' -%}
with born as (
    select
        *,
        year(birth_date) as born_in,
        coalesce({{ month_and_day('birth_date') }}, 0) as born_on,
        {{ days_into_year('birth_date') }} as days_to_birth
    from intermediate.split_spells
),

ends as (
    select *, case when is_exit then spell_stop else spell_start end as moment
    from born
    cross join (values (false), (true)) as sides(is_exit)
),

{# Only a scale's break can fall within a day. -#}
{% set day = clock_date('floor(moment)' if cohort.scales else 'moment') -%}
placed as (
    select
        {{ cols(strata, 'people', 'born_in', 'days_to_birth', 'is_exit') }},
        cast(born_on > 229 as integer) as after_february,
        year({{ day }}) as year,
        {{ month_and_day(day) }} >= born_on as had_birthday,
        {{ days_into_year(day) }}{{ ' + (moment - floor(moment))' if cohort.scales }} as days_gone
    from ends
),

sums as (
    select
        {{ strata }},
        born_in,
        year,
        is_exit,
        had_birthday,
        {{ 'sum(people)' if weight else 'count(*)' }} as people,
        sum({{ weight }}after_february) as after_february,
        coalesce(sum({{ weight }}days_to_birth) - sum({{ weight }}after_february) * {{ leap_days('born_in') }}, 0) as birthdays,
        sum({{ weight }}days_gone) as days_gone     -- From 1 January to the endpoint
    from placed
    group by {{ strata }}, born_in, year, is_exit, had_birthday
)

select
    *,
    case when had_birthday then birthdays + after_february * {{ leap_days('year') }} else days_gone end
        as days_gone_younger    -- The part of days_gone that is before the birthday
from sums
