-- Each condition's age bands: the project's, clipped to the condition's ages. A band has a row for each cut in it.
-- grain: condition, cut_age
select
    conditions.condition,
    conditions.sex as only_sex,
    ages.cut_age,
    greatest(ages.age_from, conditions.age_from) as age_from,
    least(ages.age_to, conditions.age_to) as age_to
from intermediate.conditions as conditions
join intermediate.ages as ages
    on ages.age = ages.cut_age and ages.age >= conditions.age_from and ages.age < conditions.age_to
