-- The latest half year of each condition, and of each series that leads an outbreak, as the bulletin draws it.
-- grain: {{ cols('condition', by, 'week_start') }}
-- datasets: together
select
    {{ cols('condition', by).of('weeks') }},
    week_year,          -- The year that holds the week's fourth day
    week,               -- Number of the week in week_year
    weeks.week_start,   -- First day of the week
    is_partial,         -- Whether the data cover only part of it
    cases,              -- Cases so far
    expected,           -- Cases expected in a whole week
    threshold,          -- The count above which the week raises an alert
    method,             -- What judged the week
    alert,              -- Whether it raises one
    nowcast,            -- Cases that the week is expected to end with
    ci_lower,
    ci_upper,
    likely_alert        -- Whether a week with no alert yet has a lower limit above its threshold
from intermediate.recent_weeks as weeks
left join (select distinct {{ cols('condition', by) }}, is_lead from meta.outbreaks where is_lead) as leads
    on {{ same('leads', 'weeks', 'condition', by) }}
where is_lead or {{ is_total(by, 'weeks') }}
