-- With row_per_code, all the codes of a case's latest report, on the row that stands for the case.
-- grain: record
{{ skip_unless(settings.cases.row_per_code, 'row_per_code is off') -}}
with lists as (
    select winner, condition from intermediate.superseded_reports where in_latest_report and both_count
    union
    select winner, winning_condition as condition from intermediate.superseded_reports where in_latest_report and both_count
),

codes as (
    select distinct winner, listed.code from lists {{ each_code('lists.condition') }} where listed.code <> 'Unknown'
)

select winner as record, string_agg(code, {{ code_join }} order by code) as condition from codes group by winner
