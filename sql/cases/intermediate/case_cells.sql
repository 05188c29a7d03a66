-- All the case reports counted by reason, code, year, group and age cut: the one pass from records to counts.
-- When the population has no ages, every case falls in its single band, whether its age is known or not.
-- A report that repeats an episode for only some of its conditions keeps a cell of its own.
-- grain: set_aside, condition, year, {{ cols(by, 'sex') }}, age, record
-- records: no
{% set cell = cols('condition', 'year', by, 'sex') -%}
{% set reason = as_key('reports.set_aside', '(select min(reason_key) from intermediate.reason_keys)') -%}
{% set episodes = has('intermediate.repeat_episodes') -%}
with cuts as (
    select age, cast(cut_age as smallint) as cut_age from intermediate.ages
    union all
    select -1 as age, case when not has_ages then cast(0 as smallint) end as cut_age from intermediate.age_range
)

select
    cast({{ reason }} as varchar) as set_aside,
    {{ cell.of('reports') }},
    cast(cuts.cut_age as integer) as age,
    cast(null as integer) as age_to,
    {{ 'repeats.record' if episodes else 'cast(null as bigint)' }} as record,
    count(*) as row_count,
    {{ total_cases() }} as "count"
from intermediate.cases_validated as reports
left join cuts on cuts.age = coalesce(reports.age, -1)
{% if episodes -%}
left join (select distinct record from intermediate.repeat_episodes where not for_every_condition) as repeats
    on repeats.record = reports.record
{%- endif %}
group by {{ reason }}, {{ cell.of('reports') }}, cuts.cut_age{{ ', repeats.record' if episodes }}
