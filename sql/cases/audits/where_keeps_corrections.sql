-- `where` leaves out no later version of a case that is counted. The earlier version stands, which is wrong if the later
-- one withdraws it. Rows of one file and time may be one report's diagnoses, so their order counts only if `where` tests a status.
-- severity: warning
{% set filters = entries('cases') | map(attribute='where') | select | join(' ') | lower -%}
{{ skip_unless(given('cases', 'case_id') and filters, 'no `where` chooses among versions') -}}
{% set tests_status = 'status class delet void withdr cancel valid activ retract remov'.split() | select('in', filters) | list -%}
with left_out as (
    select case_id, report_date, report_date_text, file, line from landed.cases
    where set_aside = 'left_out_by_where' and case_id in (select case_id from landed.cases_repeated_case_ids)
),

outdated as (
    select counted.case_id, counted.condition, counted.year
    from intermediate.cases_validated as counted
    join left_out on left_out.case_id = counted.case_id
    where counted.set_aside is null and coalesce(
        nullif({{ days_between('counted.report_date', 'left_out.report_date') }}, 0) > 0,
        nullif({{ seconds_into_day('left_out.report_date_text') }} - {{ seconds_into_day('counted.report_date_text') }}, 0) > 0,
        left_out.file > counted.file or (left_out.file = counted.file and left_out.line > counted.line and {{ literal(tests_status != []) }})
    ) and coalesce(left_out.report_date <= {{ as_of }}, true)
)

select 'corrections-left-out' as code, condition, year, concat(
    'sources.cases.where leaves out a later row with the same case_id, so an earlier version is counted. Cases: ', (select count(distinct case_id) from outdated),
    '. If the later row withdraws the case, map its column to `status` and list what counts in `statuses` under [cases], in place of that test.'
) as message
from ({{ by_condition('outdated') }}) as cases
