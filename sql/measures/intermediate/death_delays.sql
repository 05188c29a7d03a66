-- How long each condition's fatal cases took to die, and the last day on which the data could have recorded a death.
-- grain: condition
-- records: no
{{ skip_unless(given('cases', 'death_date'), 'the cases have no death_date') -}}
{% set days = settings.measures.fatality_days -%}
with deaths as (
    select condition, death_date, {{ days_between('event_date', 'death_date') }} as delay_days
    from intermediate.condition_cases
    where death_date <= {{ as_of }} and event_date is not null
),

follow_up as (
    select greatest(max(newest_report), (select max(death_date) from deaths)) as followed_to from intermediate.report_days
)

select condition, followed_to, quantile_disc(delay_days, 0.5) as usual_days, quantile_disc(delay_days, 0.9) as long_days
from deaths
cross join follow_up
{% if days is not none %}where delay_days <= {{ days }}{% endif %}
group by condition, followed_to
