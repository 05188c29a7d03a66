-- Cases by condition, year, group and age cut. A cell has a row for each code in the condition.
-- stored: view
-- records: no
{% set cell = cols('condition', 'year', by, 'sex') -%}
select {{ cell.of('cells') }}, cells.age as cut_age, cells."count" as cases, cells.reported_code, cells.record
from ({{ by_condition('(select *, condition as reported_code from intermediate.case_cells where set_aside is null)') }}) as cells
{% if has('intermediate.repeat_episodes') -%}
left join intermediate.repeat_episodes as repeats on {{ same('repeats', 'cells', 'record', 'condition') }}
where repeats.record is null
{% endif -%}
{% if has('intermediate.absent_cells') -%}
union all
select {{ cell }}, case when has_ages then ages.cut_age else 0 end as cut_age, null as cases, null as reported_code, null as record
from ({{ by_condition('intermediate.absent_cells') }}) as absent
cross join intermediate.age_range
left join intermediate.ages as ages on ages.age = absent.age
{%- endif %}
