-- Each condition's age bands. A band has a row for each cut in it.
-- grain: condition, cut_age
select
    condition,
    only_sex,   -- The sex that the condition is limited to, if any
    cut_age,    -- As in parts.people
    age_from,
    age_to,
    has_ages
from facts.bands
join (select condition, has_ages from facts.conditions) as conditions using (condition)
