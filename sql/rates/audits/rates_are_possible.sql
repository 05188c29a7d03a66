-- No group has more cases in a year than people. Only the oldest ages, whose people live a few months on average, can.
-- severity: warning
-- guards: intermediate.group_totals
with excessive as (
    select condition, year, cases
    from intermediate.group_strata
    where years_pooled = 1 and populated and not {{ is_unknown(by) }} and cases >= 10 and person_years > 0
        and cases > {{ years_with_gaps() }} / nullif(share_covered, 0) * case when age_from >= 85 then 2 else 1 end
    union all
    select condition, year, cases from intermediate.yearly_series
    where condition is not null and by_column <> 'age' and cases >= 10 and person_years > 0 and cases > whole_years / nullif(share_covered, 0)
)

select 'impossible-rate' as code, condition, year, concat(
    'In ', year, ', ''', condition, ''' has more cases than there are people, in a group with ', max(cases), ' cases. Unless people ',
    'have it many times a year, check that the population is not in thousands and that `count` is the right column.'
) as message
from excessive
group by condition, year
