-- Rows that another with the same case_id replaces. The latest report_date wins, by its time of day if all of that
-- day's rows have one; then the later file name, then the later line, which is the order of `record`. A report without
-- a date loses to one with a date.
-- With row_per_code, the rows of the latest report are one case, kept on the first of them that counts. A row whose
-- status does not count withdraws its own code, or the whole case if it has none.
-- grain: record
{{ skip_unless(given('cases', 'case_id'), 'the cases have no case_id') -}}
with repeated as (
    select
        record, file, case_id, condition, report_date, event_date, year, age, age_to, sex, "count",
        concat_ws(', ', ''{% for name in by.without('sex') %}, nullif({{ ident(name) }}, 'Unknown'){% endfor %}) as place_name,
        {{ status_counts('status') }} as is_counted,
        {{ seconds_into_day('report_date_text') if given('cases', 'report_date') else 'cast(null as double)' }} as seconds
    from intermediate.case_reports
    where set_aside is null and case_id in (select case_id from landed.cases_repeated_case_ids)
),

timed as (
    select *, case when count(seconds) over same_day = count(*) over same_day then seconds else 0 end as report_time
    from repeated
    window same_day as (partition by case_id, report_date)
),

reports as (
    select
        *,
        coalesce(report_date = first_value(report_date) over latest_first, first_value(report_date) over latest_first is null)
            and report_time = first_value(report_time) over latest_first as at_latest_time,
        file = first_value(file) over latest_first as in_latest_file,
        {{ 'first_value(is_counted) over (partition by case_id, condition order by report_date desc nulls last, report_time desc, record desc)'
            if settings.cases.row_per_code else 'is_counted' }} as code_counts
    from timed
    window latest_first as (partition by case_id order by report_date desc nulls last, report_time desc, record desc)
),

versions as (
    select
        *,
        first_value(record) over precedence as winner,
        first_value(condition) over precedence as winning_condition,
        first_value(is_counted) over precedence as winner_counts,
        {{ days_between('event_date', 'first_value(event_date) over precedence') }} as days_moved,
        {% for name in ['event_date', 'year', 'age', 'sex', 'place_name'] -%}
        {{ name }} <> first_value({{ name }}) over precedence as other_{{ name }}{{ ',' if not loop.last }}
        {% endfor %}
    from reports
    window precedence as (
        partition by case_id
        order by (at_latest_time and in_latest_file) desc,
        {% if settings.cases.row_per_code -%}
            case when condition = 'Unknown' and not code_counts and not is_counted then 0
                when is_counted and code_counts then 1 when not is_counted then 2 else 3 end,
            record
        {%- else -%}
            record desc
        {%- endif %}
    )
)

select
    record,
    file,
    winner,
    condition,
    winning_condition,
    report_date,
    report_time,
    is_counted,
    year,
    age,
    age_to,
    sex,
    "count",
    at_latest_time and in_latest_file as in_latest_report,
    at_latest_time and (in_latest_file or report_date is not null) as is_simultaneous,
    is_counted and code_counts and winner_counts as both_count,
    report_date is null and not at_latest_time and record > winner as lost_for_want_of_a_date,
    coalesce(
        (other_event_date and (other_age or other_sex or other_place_name))
        or (other_year and abs(coalesce(days_moved, 365)) > {{ thresholds.identifiers.moved_days }})
        or (other_place_name and at_latest_time and in_latest_file and event_date is null),
        false
    ) as looks_unrelated
from versions
where record <> winner
