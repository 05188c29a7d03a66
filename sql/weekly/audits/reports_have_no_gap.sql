-- Daily reports do not stop for weeks and then resume, as when one month's file is missing. A season tails off instead.
-- severity: warning
with days as (
    select
        event_date,
        lag(event_date, 14) over in_order as fortnight_before,
        lead(event_date) over in_order as resumes,
        lead(event_date, 15) over in_order as fortnight_after
    from (select distinct event_date from intermediate.report_days where event_date is not null) as dated
    window in_order as (order by event_date)
)

select 'absent-days' as code, years.year, concat(
    'No case is dated between ', event_date, ' and ', resumes, ', though there are cases on most days on either side. ',
    'If a file is missing, the rates are too low. If nothing was reported then, give the days as `gaps` under [cases].'
) as message
from days
join intermediate.years as years on event_date < years.last_day and years.first_day < resumes
where {{ days_between('event_date', 'resumes') }} between 22 and 365
    and {{ days_between('fortnight_before', 'event_date') }} <= 21 and {{ days_between('resumes', 'fortnight_after') }} <= 21
    and not {{ is_gap_everywhere('event_date', 'resumes') }}
