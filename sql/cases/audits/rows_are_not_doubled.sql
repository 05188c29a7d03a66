-- Reports with no case_id are not given twice: in two lists, in a list that was pasted in twice, which gives every day an even
-- number of rows, or as one person's reports of one condition and day. The last also follows from the others, so it gives way.
-- severity: warning
-- guards: intermediate.case_counts
with copies as (
    {{ 'select year, message from intermediate.copied_extracts' if has('intermediate.copied_extracts') else rows([], year='integer', message='varchar') }}
    {% if given('cases', 'event_date') and not given('cases', 'count') and not given('cases', 'case_id') -%}
    union all
    select year, concat(
        'Nearly every day of ', year, ' has an even number of cases, as if its rows came twice. Cases: ', sum(row_count),
        '. Remove the copies, or map an identifier to case_id.'
    ) as message
    from intermediate.report_days
    where event_date is not null
    group by year
    having {{ looks_doubled() }}
    {%- endif %}
)

select 'overlapping-extracts' as code, cast(null as varchar) as condition, year, message from copies
{% if given('cases', 'person_id') and given('cases', 'event_date') and settings.cases.episode_days is none -%}
union all
select 'overlapping-extracts' as code, repeats.condition, repeats.year, concat(
    'Some people have several reports of one condition and day, with one person_id and no case_id, and each counts as a case. The first is at ',
    min_by(concat(file, ', line ', line), record) over (), '. To count them once, set episode_days = 0, or more, under [cases].'
) as message
from (
    select condition, year, min(record) as first_record
    from intermediate.condition_cases
    where reported and case_id is null and event_date is not null and "count" > 0 and year not in (select year from copies)
        and person_id in (select person_id from landed.cases_repeated_person_ids)
    group by condition, year, person_id, event_date
    having count(*) > 1
) as repeats
join landed.cases as reports on reports.record = first_record
{%- endif %}
