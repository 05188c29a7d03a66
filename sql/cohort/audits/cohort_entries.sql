-- An entry date is not the first day of a spreadsheet's calendar, which stands in for a missing one.
-- severity: warning
{{ skip_unless(cohort.dated and not settings.cohort.start, 'the study window decides when follow-up starts') -}}
{% set limit = thresholds.stand_ins -%}
select 'stand-in-entry-date' as code, concat(
    'People who enter the cohort on 1900-01-01 or just before, a usual stand-in: ', sum("count"), ', as at ', {{ first_place() }},
    '. Their time counts from then. Give them their dates, or leave them out with `where`.'
) as message
from staging.cohort
where entry_date between date {{ literal(limit.first_days[0]) }} and date {{ literal(limit.first_days[1]) }} and year(exit_date) > {{ limit.exit_year }}
having count(*) > 0
