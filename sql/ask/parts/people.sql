-- facts.people, with each group as its number.
-- grain: {{ 'dataset, ' if several_datasets }}year, group_id, cut_age
-- datasets: together
select
    {{ 'people.dataset,' if several_datasets }}
    year,
    groups.group_id,    -- A row of parts.groups
    cut_age,            -- First age of a band, or of the part of one that a condition is limited to
    person_years,
    carried
from facts.people as people
join parts.groups as groups on {{ is_group_of('people') }}
