-- No population changes by more than a quarter in a year, as it seems to when its unit, its territory or its levels change.
-- Where the figures are rough throughout, a change must also be seven times the usual one, or twofold.
-- severity: warning
-- guards: intermediate.group_totals
with people as (
    select by_column, label, year, whole_years / nullif(share_covered, 0) as population
    from intermediate.yearly_series
    -- A region may well gain a county.
    where condition is null and by_column in ({{ literal([''] + dimensions | map('last') | list) }})
),

steps as (
    select *, lag(population) over history as population_before, lag(year) over history as year_before
    from people
    window history as (partition by by_column, label order by year)
),

changes as (
    select *, abs(ln(population / population_before)) as log_change
    from steps
    where year = year_before + 1 and population > 0 and population_before > 0 and greatest(population, population_before) >= 1000
),

usual as (
    select by_column as usual_column, median(log_change) as usual_change from changes group by by_column having count(*) >= 10
),

jumps as (
    select changes.*
    from changes
    left join usual on usual_column = by_column
    where log_change > greatest(ln(1.25e0), least(ln(2e0), 7 * coalesce(usual_change, 0)))
    -- A jump in the total is not said again for each sex.
    qualify by_column <> 'sex' or count(case when by_column = '' then 1 end) over (partition by year) = 0
)

select 'population-jump' as code, either.either as year, nullif(by_column, '') as by_column, nullif(label, '') as label, concat(
    'The population', case when by_column <> '' then concat(' of ', by_column, ' ', label) else '' end, ' goes from ',
    cast(round(population_before) as bigint), ' in ', year_before, ' to ', cast(round(population) as bigint), ' in ', jumps.year,
    '. Check the file''s units, its boundaries and its totals, and that no rows are missing.'
) as message
from jumps
{{ series('year_before', 'jumps.year', 'either') }}
