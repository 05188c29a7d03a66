-- Each series' weeks that have a case, totals included, however few of them weekly_counts keeps.
{{ cases_with_totals('facts.week_counts join intermediate.farrington_calendar using (week_start)', ['condition', 'week_number'], 'cases is null or cases > 0') }}
