-- Some outcome can have the net survival that is asked for.
-- severity: warning
select 'no-net-survival' as code, concat(
    'No outcome has net survival. For ''', min(outcome), ''': ', min_by(unfit_because, outcome), '. Under [cohort] outcomes, give one ',
    'name to all the values that are deaths, leave any others out of `outcomes` and `competing`, and give that name the population''s death rates. They must be yearly, with `per` as their unit.'
) as message
from intermediate.net_outcomes
having count(unfit_because) = count(*)
