-- The rows of people who have several, each with what the person's other rows say. Most people have one row,
-- so only these are sorted. Where rows overlap, the one entered first keeps the time.
-- grain: record
{% set ties = cols(cohort.traits, cohort.origins, settings.cohort.summarise) -%}
with own_rows as (
    select *, {{ row_entry() }} as entered, {{ row_exit() }} as exited
    from intermediate.cohort_rows as cohort_rows
    where set_aside is null and person_id in (select person_id from landed.cohort_repeated_person_ids)
)

select
    record,
    min(record) over whole_person as person,
    min(entered) over whole_person as first_entry,
    min(birth_date) over whole_person as known_birth_date,
    min(birth_date) over whole_person <> max(birth_date) over whole_person as births_differ,
    {% for name in cohort.origins -%}
    min({{ ident(name) }}) over whole_person as {{ ident('known_' ~ name) }},
    {% endfor -%}
    {% for name in cohort.fixed -%}
    first_value({{ ident(name) }}) over in_order as {{ ident('baseline_' ~ name) }},
    {% endfor -%}
    max({{ until_close('exited') }}) over (
        partition by person_id order by entered, exited desc, {{ ties }}, record
        rows between unbounded preceding and 1 preceding
    ) as covered_until,     -- Earlier rows account for the time up to here
    lag(entered) over in_order as previous_entry
from own_rows
window
    whole_person as (partition by person_id),
    in_order as (partition by person_id order by entered, exited desc, {{ ties }}, record)
