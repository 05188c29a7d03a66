-- Every cohort row with its final verdict: used, or the first reason to set it aside.
-- grain: record
-- stored: view
select
    {{ unjudged('cohort_rows') }},
    {{ verdict(
        'cohort_rows',
        ('disputed.record is not null', "'birth_date'", 'birth_date', "'differs between the rows of this person'")
            if cohort.dated else (),
        (row_entry() ~ ' < ' ~ cohort.opens ~ ' and ' ~ row_exit() ~ ' <= ' ~ cohort.opens, "'before the study window'")
            if cohort.opens is not none else (),
        ('entry_date > ' ~ literal(settings.cohort.end), "'after the study window'") if settings.cohort.end else ()
    ) }}
from intermediate.cohort_rows as cohort_rows
left join (select record from intermediate.repeated_rows where births_differ) as disputed
    on disputed.record = cohort_rows.record
