-- The weeks in which each series has a row in the files, if only a zero, or a stated gap. A series is the whole feed, or a part
-- of it: a condition, a place, a sex, or in a table of counts an age. Or it is a busy place's part of one condition, which is then its `whole`.
-- records: no
{% set place = finest_place -%}
{# The series of one column, or with no name the whole feed. #}
{% macro _series(name, table='facts.week_counts', of_condition=false) -%}
{% set whole, label = 'cast(condition as varchar)' if of_condition else "''", 'cast(%s as varchar)' % ident(name) if name else "''" -%}
select {{ whole }} as whole, {{ literal(name) }} as by_column, {{ label }} as label, year, week_start, coalesce(sum(cases), 0) as cases
from {{ table }}
group by {{ cols(['condition'] if of_condition else [], [name] if name else [], 'year', 'week_start') }}
{% if has_gaps and name not in ('condition', 'age') -%}
union all
select {{ whole }}, {{ literal(name) }}, {{ label }}, null, week_start, 0
from intermediate.gap_weeks{{ ' cross join (select condition from facts.conditions) as listed' if of_condition }}
where is_silent and {{ is_total([] if name else by) }}
{% endif -%}
{% endmacro -%}
with busy_places as (
    select * from facts.week_counts
    join (
        select {{ cols('condition', place) }} from facts.week_counts
        group by {{ cols('condition', place) }} having sum(cases) >= (select count(*) from intermediate.weeks)
    ) as busy using ({{ cols('condition', place) }})
){% if given('cases', 'count') %},

ages as (
    select age, year, {{ week_start_of('event_date') }} as week_start, "count" as cases from intermediate.condition_cases where reported
){% endif %}

{{ _series('') }}
{% for name in cols('condition', by) %}union all {{ _series(name) }}{% endfor %}
{% if given('cases', 'count') %}union all {{ _series('age', 'ages') }}{% endif %}
{% if place and given('cases', 'condition') %}union all {{ _series(place[0], 'busy_places', of_condition=true) }}{% endif %}
