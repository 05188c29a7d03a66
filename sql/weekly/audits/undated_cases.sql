-- Rows that have only a year cannot be cut at the as-of date, though that year's person-time is.
-- severity: warning
select 'undated-cases' as code, concat(
    'Case rows for ', days.year, ' without a date are all taken to be known by ', years.last_day,
    ', where person-time stops. If they cover more of the year, its rates are too high. Cases: ', undated_cases, '. ',
    'Give the dates that they cover as `covers` under [cases].'
) as message, days.year
from intermediate.report_days as days
join intermediate.years as years on years.year = days.year
where undated_cases > 0 and years.last_day = {{ as_of }} and years.last_day < {{ last_day_of('years.year') }}
