-- Rows before or after the study window, of people who have others within it. They give no time at risk, but may give
-- the person's first entry, birth date or origins.
-- grain: record
-- stored: view
{{ skip_unless((settings.cohort.start or settings.cohort.end) and given('cohort', 'person_id'), 'no one can have such rows') -}}
select
    record,
    file,
    line,
    person_id,              -- Identifies the person
    birth_date,             -- Date of birth
    {% for name in cohort.origins -%}
    {{ ident(name) }},      -- The origin of a time scale
    {% endfor -%}
    entry_date              -- First day of follow-up
from intermediate.cohort_validated
where set_aside in ('before_study', 'after_study') and person_id in (select person_id from staging.cohort)
