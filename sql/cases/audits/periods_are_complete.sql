-- A table of weekly, monthly or quarterly counts has every period of each year, unless its counts are small enough
-- for the missing ones to be zeros.
-- severity: warning
-- guards: intermediate.group_totals
{{ skip_unless(given('cases', 'count') and (given('cases', 'event_date') or periods_in_year), 'there are no counts within years') -}}
{% set limit = thresholds.silence -%}
with periods as (
    select year, event_date, unread_period, {{ cases_where() }} as cases,
        {{ days_between('lag(event_date) over (order by event_date)', 'event_date') }} as days_apart
    from intermediate.case_reports
    where set_aside is null and (event_date is not null or unread_period is not null)
    group by year, event_date, unread_period
),

cadence as (
    select case
        when count(event_date) = 0 then {{ periods_in_year or 'null' }}
        {% for number, fewest_days, most_days in [(52, 7, 7), (12, 28, 31), (4, 89, 92)] -%}
        when count(case when days_apart between {{ fewest_days }} and {{ most_days }} then 1 end)
            >= greatest({{ limit.even_steps }}, {{ limit.even_share }} * count(days_apart)) then {{ number }}
        {% endfor -%}
    end as in_year
    from periods
)

select 'absent-days' as code, 'feed' as cause, 'the whole feed' as subject, year, concat(
    'The counts for ', year, ' have ', count(*), ' of its ', in_year, case in_year when 52 then ' weeks' when 12 then ' months' else ' quarters' end,
    ', and are set against a whole year of people. Add the others, with 0 if there were no cases, or set `covers` under [cases]. ',
    'If nothing was reported then, give the days as `gaps`.'
) as message
from periods
cross join cadence
where year in (select year from facts.periods where share_covered = 1 and not {{ is_gap_everywhere('first_day', 'last_day') }})
group by year, in_year
having count(*) < in_year and count(*) > 1 and min(case when cases > 0 then cases end) >= {{ limit.period_cases }}
