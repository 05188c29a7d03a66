-- The feed's activity: readable reports known by the as-of date, whether or not they count as cases.
-- grain: year, event_date
-- records: no
select
    coalesce({{ year_of('event_date') }}, year) as year,
    event_date,
    count(*) as row_count,
    {{ cases_where() }} as cases,
    max(coalesce(report_date, event_date)) as newest_report,
    {{ cases_where('coalesce(report_date, event_date) is null') }} as undated_cases
from landed.cases
where set_aside is null and coalesce(report_date, event_date, {{ as_of }}) <= {{ as_of }}
group by coalesce({{ year_of('event_date') }}, year), event_date
