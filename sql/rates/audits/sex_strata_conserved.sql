-- The strata for adjusting by sex hold all the female and male cases and person-years.
-- guards: intermediate.sex_strata
with balance as (
    select condition, year, years_pooled, cases, person_years
    from intermediate.sex_strata
    where {{ is_total(by) }} and years_pooled = 1 and weighted_sex is not null
    union all
    select condition, year, 1, -cases, case when populated then -person_years else 0 end
    from facts.strata
    where sex in (select sex from staging.population where sex in ('Female', 'Male'))
)

select condition, year, years_pooled
from balance
group by condition, year, years_pooled
having {{ total_count('cases') }} <> 0 or abs({{ total('person_years') }}) > 1e-9 * max(person_years)
