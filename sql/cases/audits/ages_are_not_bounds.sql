-- Ages of 0, 5, 10 and so on are likely to be lower bounds. Read as exact, they leave the bands between them empty.
-- severity: warning
{{ skip_unless(given('cases', 'count') or given('cases', 'age_group'), 'each case has an age of its own') -}}
with ages as (
    select distinct age_from, age_to from landed.cases where set_aside is null and age_from is not null
),

extremes as (
    select min(age_from) as youngest, max(age_from) as oldest, bool_and(age_from % 10 in (0, 1)) as by_tens
    from ages
    having count(*) >= {{ thresholds.ages.fewest_bounds }} and bool_and(age_to is null and (age_from = 1 or age_from % 5 = 0))
)

select 'ages-are-bounds' as code, concat(
    'Every age in the cases is a multiple of 5, and each is read as an exact age. If they are lower bounds, the ',
    'adjusted rates are wrong: set age_breaks to those ages, or write the bands in full, as in 10-19.'
) as message
from extremes
join intermediate.age_cuts as cuts on cuts.cut_age > extremes.youngest
-- A five-year band in between may just have had no cases.
where cuts.cut_age not in (select age_from from ages) and (by_tens or cuts.cut_age % 5 <> 0 or cuts.cut_age > oldest)
