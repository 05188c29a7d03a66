-- No population changes by more than a quarter in a year, as it seems to when its unit, its territory or its levels change.
-- Where the figures are rough throughout, a change must also be seven times the usual one, or twofold.
-- severity: warning
-- guards: intermediate.group_totals
{% set limit = thresholds.population -%}
with steps as (
    select by_column, label, year, whole_years / nullif(share_covered, 0) as population,
        lag(whole_years / nullif(share_covered, 0)) over history as population_before, lag(year) over history as year_before
    from intermediate.yearly_series
    -- A region may well gain a county.
    where condition is null and by_column in ({{ literal([''] + dimensions | map('last') | list) }})
    window history as (partition by by_column, label order by year)
),

changes as (
    select *, abs(ln(population / population_before)) as log_change,
        case when count(*) over alike >= {{ limit.rough_steps }} then median(abs(ln(population / population_before))) over alike else 0 end as usual_change
    from steps
    where year = year_before + 1 and population > 0 and population_before > 0
        and greatest(population, population_before) >= {{ limit.fewest_people }}
    window alike as (partition by by_column)
),

jumps as (
    select * from changes
    where log_change > greatest(ln({{ literal(limit.jump) }}), least(ln({{ limit.sure_jump }}), {{ limit.rough_times }} * usual_change))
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
