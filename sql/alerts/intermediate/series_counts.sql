-- Each series' weeks that have a case, totals included, however few of them weekly_counts keeps.
{% set fixed = cols('condition', 'week_number') -%}
select {{ with_totals(fixed, by) }}, {{ total_count('cases') }} as cases
from facts.week_counts
join intermediate.farrington_calendar using (week_start)
where cases is null or cases > 0
group by {{ totals_over(fixed, dimensions) }}
