-- How recent the case reports are.
select
    max(newest_report) as newest_report,    -- Latest report_date, or else event_date, up to the as-of date
    cast({{ days_between('max(newest_report)', as_of) }} as integer) as age_days    -- Days from it to the as-of date
from intermediate.report_days
