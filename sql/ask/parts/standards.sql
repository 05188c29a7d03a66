-- Every built-in standard population, and the project's own.
-- grain: standard, age_from
-- datasets: together
{{ skip_unless(has('crude_rates'), 'there are no rates') -}}
select
    standard,
    age_from,
    age_to,
    weight      -- The standard's population, or weight, in the band
from (select * from staging.standards union select * from intermediate.built_in_standards) as known
