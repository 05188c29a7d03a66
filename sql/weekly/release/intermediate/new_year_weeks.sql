-- How the cases of each week that straddles the start of a year divide between its two years.
{% set fixed = cols('condition', 'year', 'week_start') -%}
select {{ with_totals(fixed, by) }}, {{ total_count('cases') }} as cases
from facts.week_counts
where {{ year_of('week_start') }} <> {{ year_of('(week_start + 6)') }} and cases > 0
group by {{ totals_over(fixed, dimensions) }}
