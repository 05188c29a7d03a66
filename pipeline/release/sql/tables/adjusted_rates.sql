-- An adjusted rate rests on the cases of known age, and (rate / se)² is close to their number, so it is
-- withheld when they are few, even if the total is not.
with known_ages as (
    select {{ keys }}, sum(cases) as known_age from main.specific_rates where age_from is not null group by all
),

counts as (
    select
        rates.*,
        {{ suppression_of('cases', case_cell()) }} as suppression,
        coalesce(known_age, 0) as known_age,
        {{ rounding_factor('cases') }} as count_factor
    from main.adjusted_rates as rates
    left join known_ages using ({{ keys }})
),

judged as (
    select *, suppression is null and not {{ is_small('known_age') }} as measures_shown from counts
)

select
    {{ keys }},
    standard,
    {{ shown(printed('cases')) }} as cases,
    {{ as_rate('rate * count_factor', 'measures_shown') }} as rate,
    {{ as_rate('se * count_factor', 'measures_shown') }} as se,
    {{ as_rate('ci_lower * count_factor', 'measures_shown') }} as ci_lower,
    {{ as_rate('ci_upper * count_factor', 'measures_shown') }} as ci_upper,
    {{ released_note(without_shares('note'), ('not measures_shown', 'few cases are of known age')) }} as note,
    suppression,
    {{ is_reliable('known_age', 'rate', 'measures_shown') }} as reliable
from judged
