-- People censored on the anniversary that ends an interval of the life table. A year here is 365.25 days, so their time
-- falls just short of the break or just past it. The life table has them leave at the break itself.
{% set group = cols('outcome', cohort.fixed) -%}
-- grain: {{ group }}, time, time_to
-- records: no
{{ skip_unless(cohort.dated, 'the cohort has durations alone') -}}
with breaks as (
    select time_to, cast(round(time_to * 12 / {{ literal(cohort.units_per_year) }}) as integer) as months
    from intermediate.life_table_intervals
    where abs(time_to * 12 / {{ literal(cohort.units_per_year) }} - round(time_to * 12 / {{ literal(cohort.units_per_year) }})) < 1e-6
),

censored as (
    select *, first_entry + round(time_out * {{ literal(cohort.clock_per_unit) }}) as left_at
    from intermediate.stretches
    where not had_event and not competed
),

exits as (
    select {{ group }}, time_out as time, time_to, people
    from censored
    join breaks on breaks.months = cast(round(time_out * 12 / {{ literal(cohort.units_per_year) }}) as integer)
    where time_out <> time_to and time_in < time_to
        and {{ whole_months('first_entry', 'left_at') }} >= months
        and (time_out < time_to or {{ whole_months('first_entry', 'left_at - ' ~ (1 + cohort.exit_shift)) }} < months)
)

select {{ with_totals(['outcome', 'time', 'time_to'], cohort.fixed) }}, cast(sum(people) as bigint) as people
from exits
group by {{ totals_over(['outcome', 'time', 'time_to'], cohort.fixed) }}
