-- A negative count seldom says which cases it corrects. Its year's total is right, but the weeks that it was taken off may not be.
-- severity: warning
-- guards: facts.week_counts
{{ skip_unless(settings.cases.counts == 'net', 'no correction is netted off') -}}
select 'corrections-moved' as code, condition, year, concat(
    'Negative counts in ', year, ' are larger than their own weeks'' cases, so they are taken off the weeks before. ',
    'To make the weeks right, date each correction as the cases that it removes.'
) as message
from ({{ by_condition('intermediate.revised_counts') }}) as reports
group by condition, year, {{ week_start_of('event_date') }}
having sum(given_count - "count") >= {{ thresholds.restated.moved_cases }}
