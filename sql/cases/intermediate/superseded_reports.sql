-- Reports that a later one with the same case_id replaces. The latest report_date wins, then the later file
-- name, then the later line, which is the order of `record`. A report without a date loses to one with a date.
-- grain: record
{{ skip_unless(given('cases', 'case_id'), 'the cases have no case_id') -}}
with versions as (
    select
        record,
        report_date,
        row_number() over latest_first as recency,
        first_value(record) over latest_first as winner,
        {% for name in ['event_date', 'age', 'sex'] -%}
        {{ name }} <> first_value({{ name }}) over latest_first as other_{{ name }}{{ ',' if not loop.last }}
        {% endfor %}
    from intermediate.case_reports
    where set_aside is null and case_id in (select case_id from landed.cases_repeated_case_ids)
    window latest_first as (partition by case_id order by report_date desc nulls last, record desc)
)

select
    record,
    report_date is null and record > winner as lost_for_want_of_a_date,
    coalesce(other_event_date and (other_age or other_sex), false) as looks_unrelated
from versions
where recency > 1
