-- Person-time is counted only for days that the reports cover. Daily reports do not stop for weeks and then resume, as when
-- one month's file is missing; a season tails off instead. Rows that have only a year cannot be cut at the as-of date.
-- severity: warning
{% set limit = thresholds.silence -%}
with days as (
    select
        event_date,
        lag(event_date, {{ limit.busy_days }}) over in_order as busy_since,
        lead(event_date) over in_order as resumes,
        lead(event_date, {{ limit.busy_days + 1 }}) over in_order as busy_until
    from (select distinct event_date from intermediate.report_days where event_date is not null) as dated
    window in_order as (order by event_date)
)

select 'absent-days' as code, 'feed' as cause, 'the whole feed' as subject, periods.year, event_date as first_day, resumes as last_day, concat(
    'No case is dated between ', event_date, ' and ', resumes, ', though there are cases on most days on either side. ',
    'If a file is missing, the rates are too low. If nothing was reported then, give the days as `gaps` under [cases].'
) as message
from days
join facts.periods as periods on event_date < last_covered and first_covered < resumes
where {{ days_between('event_date', 'resumes') }} between {{ limit.gap_days + 1 }} and {{ limit.longest_gap_days }}
    and {{ days_between('busy_since', 'event_date') }} <= {{ limit.busy_within_days }}
    and {{ days_between('resumes', 'busy_until') }} <= {{ limit.busy_within_days }}
    and not {{ is_gap_everywhere('event_date', 'resumes') }}
union all
select 'undated-cases' as code, null, null, periods.year, null, null, concat(
    'Case rows for ', periods.year, ' without a date are all taken to be known by ', last_covered,
    ', where person-time stops. If they cover more of the year, its rates are too high. Cases: ', undated_cases, '. ',
    'Give the dates that they cover as `covers` under [cases].'
) as message
from intermediate.report_days as reported
join facts.periods as periods on periods.year = reported.year
where undated_cases > 0 and last_covered = {{ as_of }} and last_covered < last_day
