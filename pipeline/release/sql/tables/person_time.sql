-- Person-years stay beside a hidden count, unless there is a washout.
with judged as (
    select *, {{ suppression_of('events', lexis_cell()) }} as suppression from main.person_time
)

select
    {{ cols('outcome', cohort.by, 'age_from', 'age_group', 'period_from', 'period') }},
    {% for scale in cohort.scales -%}
    {{ cols(scale.name ~ '_from', scale.name) }},
    {% endfor -%}
    {{ shown(printed('events')) }} as events,
    {{ as_rate('person_years', shows_time()) }} as person_years,
    suppression,
    coalesce(suppression is null and events >= 10, false) as reliable
from judged
