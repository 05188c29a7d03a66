-- Cases of all ages. The whole region's total stays exact if that of each of its years can.
select {{ case_cell() }} as id, cases as count, case_key, {{ is_total(by) }} and (condition, year, years_pooled) in (
    select (condition, year + years_on, years_pooled)
    from intermediate.exact_years
    cross join (select distinct years_pooled, unnest(range(years_pooled)) as years_on from facts.windows)
    group by condition, year + years_on, years_pooled
    having count(*) = years_pooled
) as stays_exact
from intermediate.case_keys
where age_group = 'All'
