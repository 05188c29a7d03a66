-- Who joins and who leaves the risk set at each time since first entry, for every group and every total.
-- An entrant is at risk just after their time of entry. Those who enter at 0, or leave as they enter, are at
-- risk at that time itself, so that no event lacks its person.
-- grain: {{ cols('outcome', cohort.fixed) }}, time
-- records: no
{% set group = cols('outcome', cohort.fixed) -%}
{% set stretch = cols(group, 'time_in', 'time_out', 'had_event', 'competed') -%}
with stretches as (
    select {{ stretch }}, sum(people) as people
    from intermediate.stretches
    group by {{ stretch }}
),

changes as (
    select
        {{ group }},
        case when is_exit then time_out else time_in end as time,
        case when not is_exit and time_in in (0, time_out) then people else 0 end as joining,
        case when not is_exit and time_in not in (0, time_out) then people else 0 end as joining_after,
        case when is_exit and had_event then people else 0 end as events,
        case when is_exit and not had_event then people else 0 end as censored,
        case when is_exit and competed then people else 0 end as competing
    from stretches
    cross join (values (false), (true)) as sides(is_exit)
)

select
    {{ with_totals(['outcome', 'time'], cohort.fixed) }}
    {%- for name in ['joining', 'joining_after', 'events', 'censored', 'competing'] %},
    cast(sum({{ name }}) as bigint) as {{ name }}
    {%- endfor %}
from changes
group by {{ totals_over(['outcome', 'time'], cohort.fixed) }}
