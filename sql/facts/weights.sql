-- Each standard's share of each age band, renormalised over the ages covered so that the shares add up to 1.
-- Where several bands lie in one of the standard's, they are weighted together, and each repeats that band's share.
-- A band that the standard lacks, and unknown age, have a row with no share.
-- grain: condition, standard, age_from
-- narrow: standard
with weights as (
    select condition, standard, shared_from, sum(weight) as weight
    from (select distinct condition, standard, shared_from, standard_from, weight from intermediate.band_overlaps) as parts
    group by condition, standard, shared_from
),

shares as (
    select *, weight / nullif(sum(weight) over (partition by condition, standard), 0) as standard_share from weights
),

bands as (
    select condition, has_ages, bands.age_from
    from facts.conditions
    join (select condition, age_from from facts.bands union select condition, null from facts.conditions) as bands using (condition)
)

select
    bands.condition,
    standards.standard,
    bands.age_from,
    shares.shared_from,     -- First age of the band that the data and the standard share
    shares.standard_share,  -- The standard's share of that band
    shares.shared_from is not null and count(*) over (partition by bands.condition, standards.standard, shares.shared_from) > 1
        as is_merged,       -- Whether other bands lie in it too
    has_ages
from bands
cross join (select distinct standard from staging.standards) as standards
left join (select distinct condition, standard, age_from, shared_from from intermediate.band_overlaps) as nested
    on {{ same('nested', 'bands', 'condition', 'age_from') }} and nested.standard = standards.standard
left join shares on {{ same('shares', 'nested', 'condition', 'standard', 'shared_from') }}
