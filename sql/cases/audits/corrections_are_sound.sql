-- Reports with one case_id are of one case, and the latest of them is known. A correction seldom changes both the date and
-- the person, or the year. Of rows with one report_date the later line wins, but a database sends rows in any order.
-- severity: warning
{% set limit = thresholds.identifiers -%}
select 'unrelated-corrections' as code, concat(
    count(case when looks_unrelated then 1 end), ' of ', count(*), ' superseded reports differ from the later one in date ',
    'and in age or sex, or in year or place. If case_id starts again in each file or place, or holds a stand-in such as 0, cases are being lost. ',
    'Map a stand-in to "Unknown" with `values`, or set constants = { case_id = "" }.'
) as message
from intermediate.superseded_reports
having count(case when looks_unrelated then 1 end) >= greatest({{ limit.fewest }}, {{ limit.unrelated_share }} * count(*))
union all
select 'undated-corrections' as code, concat(
    'Case rows without a report_date are ignored, as an earlier row with the same case_id has one: ', count(*),
    '. If they are corrections or withdrawals, give them their dates.'
) as message
from intermediate.superseded_reports
where lost_for_want_of_a_date
having count(*) > 0
{% if unordered_files and not settings.cases.row_per_code -%}
union all
select 'unordered-corrections' as code, concat(
    file, ' has no fixed order, so chance decides between rows that share a case_id and a report_date. Cases: ',
    count(distinct winner), '. Give report_date its time of day, or use a `query` with ORDER BY, oldest first.'
) as message
from intermediate.superseded_reports
where in_latest_report and file in ({{ literal(unordered_files) }})
group by file
{%- endif %}
