-- The conditions reported. Each belongs to one dataset.
-- grain: condition
-- narrow: condition
select
    condition,
    {{ literal(dataset) }} as dataset,
    {{ literal(all_are_deaths) }} as is_death,  -- Whether its dataset says deaths = true
    sex,                                        -- The sex that it is limited to, if any
    age_from,                                   -- The first age that it is counted at
    age_to,                                     -- The first age past those; 200 for no limit
    age_range.has_ages and {{ cases_have_ages() }} as has_ages,  -- Whether its cases and the population both have ages
    {{ cases_have_ages() }} as can_standardise  -- False if the population has ages and its cases have none
from intermediate.conditions
cross join intermediate.age_range as age_range
