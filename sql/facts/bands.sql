-- Each condition's age bands: the project's, clipped to the condition's ages. A band has a row for each cut in it.
-- grain: condition, cut_age
-- narrow: age_group
with clipped as (
    select
        conditions.condition,
        conditions.sex,
        ages.cut_age,
        greatest(ages.age_from, conditions.age_from) as age_from,
        least(ages.age_to, conditions.age_to) as age_to
    from facts.conditions as conditions
    join intermediate.ages as ages
        on ages.age = ages.cut_age and ages.age >= conditions.age_from and ages.age < conditions.age_to
)

select
    condition,
    sex as only_sex,    -- The sex that the condition is limited to, if any
    cut_age,            -- As in facts.people
    age_from,
    age_to,
    {{ age_label('age_from', 'age_to') }} as age_group
from clipped
