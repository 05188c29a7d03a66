-- Few cases are of unknown age, sex or place. Adjusted rates leave out the first, and the rates of groups the others, so
-- many of them make those rates too low.
-- severity: warning
-- guards: intermediate.group_totals
{% set limit = thresholds.unknowns -%}
with placed as (
    select condition, year, by_column, sum(cases) as cases
    from intermediate.yearly_series
    where condition is not null and by_column not in ('', 'age')
    group by condition, year, by_column
)

select 'unknown-groups' as code, placed.condition, placed.year, placed.by_column, concat(
    'The rates of ''', placed.condition, ''' by ', placed.by_column, ' are too low in ', placed.year, ': ', totals.cases - placed.cases,
    ' of its ', totals.cases, ' cases are in no group that has a population. The totals are not affected.'
) as message
from placed
join intermediate.yearly_series as totals on {{ same('totals', 'placed', 'condition', 'year') }} and totals.by_column = ''
where totals.cases - placed.cases >= greatest({{ limit.group_cases }}, {{ limit.group_share }} * totals.cases)
union all
select 'unknown-ages' as code, condition, null, null, concat(
    'Adjusted rates for ''', condition, ''' are too low: ', {{ percent('(sum(cases_of_unknown_age) / nullif(sum(cases), 0))') }},
    ' of its cases are of unknown age (', sum(cases_of_unknown_age), ').'
) as message
from intermediate.group_totals
where years_pooled = 1 and {{ is_total(by) }} and {{ cases_have_ages() }}
group by condition
having sum(cases_of_unknown_age) > {{ limit.age_share }} * sum(cases)
