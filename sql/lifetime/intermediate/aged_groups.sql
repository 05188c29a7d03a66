-- Every group, whether its cases can be set against its people age by age, and the notes that follow.
-- grain: {{ keys }}
-- stored: view
with groups as (
    select
        totals.*,
        {{ 'age_range.has_ages' if cases_have_ages() == 'true' else 'false' }} as has_ages,
        coalesce(cases > 0 and cases_of_unknown_age = cases, false) as every_age_unknown
    from intermediate.group_totals as totals
    cross join intermediate.age_range as age_range
)

select
    {{ keys }},
    has_ages and not every_age_unknown as has_aged_cases,
    coalesce(person_years > 0, false) and has_ages and not every_age_unknown as has_specific_rates,
    cases_of_unknown_age / nullif(cases, 0) as share_of_unknown_age,
    nullif(concat_ws('; ',
        {{ rate_notes('groups') }},
        case when not has_ages then {{ note_text('no_ages') }} end,
        case when has_ages and every_age_unknown then {{ note_text('every_age_unknown') }} end,
        case when has_ages and not every_age_unknown and cases_of_unknown_age > 0 then {{ unknown_ages_note() }} end
    ), '') as group_note
from groups
