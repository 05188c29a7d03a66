-- The terms of case fatality: the period's new cases that have died, over all of its new cases.
-- stored: view
{{ skip_unless(given('cases', 'death_date'), 'the cases have no death_date') -}}
{% set days = settings.measures.fatality_days -%}
select {{ keys }}, {{ terms(
    'case_fatality', "'proportion'", 'deaths', 'cases', 'cases',
    obstacle="case
        when share_covered = 0 then 'the data do not cover this period'
        when cases is null then 'contains a hidden count'
        when deaths is null then 'a case that died has no event_date'
        when cases = 0 then 'no new cases'
    end",
    remark=notes(
        ('true', partial_remark()),
        (days_between('last_day', as_of) ~ ' < ' ~ (days or 1), "'the latest cases may yet die'")
    )
) }}
from intermediate.illness_totals
