-- How the cases of each week that straddles the start of a year divide between its two years.
{% set straddles %}{{ year_of('week_start') }} <> {{ year_of('(week_start + 6)') }}{% endset -%}
{{ cases_with_totals('facts.week_counts', ['condition', 'year', 'week_start'], straddles ~ ' and cases > 0') }}
