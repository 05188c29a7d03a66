-- Expected events and person-years stay beside a hidden count, unless there is a washout.
with judged as (
    select
        *,
        {{ suppression_of('observed', event_cell(kind='observed')) }} as suppression,
        {{ printed_rate('observed', 'smr', 'expected', 1) }},
        {{ poisson_p_value(printed('observed'), 'expected') if rounds() else 'p_value' }} as printed_p,
        {{ divide(printed('observed') ~ ' - expected', 'person_years') }} * {{ literal(settings.cohort.per) }} as printed_excess
    from main.cohort_smr
)

select
    {{ cols('outcome', cohort.by, 'scale', 'band', 'band_from') }},
    {{ shown(printed('observed')) }} as observed,
    {{ as_rate('expected', shows_time()) }} as expected,
    {{ as_ratio('printed_estimate') }} as smr,
    {{ as_ratio('printed_lower') }} as ci_lower,
    {{ as_ratio('printed_upper') }} as ci_upper,
    {{ as_p_value('printed_p') }} as p_value,
    {{ as_rate('printed_excess') }} as excess_rate,
    {{ as_rate('person_years', shows_time()) }} as person_years,
    {{ as_rate('unrated_person_years', shows_time()) }} as unrated_person_years,
    {{ released_note() }} as note,
    suppression,
    {{ is_reliable('observed', 'smr') }} as reliable
from judged
