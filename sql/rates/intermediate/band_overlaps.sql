-- Every age band of a condition beside every band of a standard that shares an age with it.
-- The two nest, or an audit stops the run, so the wider of them is the band that both can use.
-- grain: condition, standard, age_from, standard_from
select
    bands.condition,
    standards.standard,
    bands.age_from,
    bands.age_to,
    standards.age_from as standard_from,
    standards.age_to as standard_to,
    standards.weight,
    min(least(bands.age_from, standards.age_from)) over (partition by bands.condition, standards.standard, bands.age_from)
        as shared_from
from (select distinct condition, age_from, age_to from facts.bands) as bands
join staging.standards as standards on standards.age_from < bands.age_to and bands.age_from < standards.age_to
