-- The groups that have a hidden count by age: the youngest and oldest such band, how many there are under 75,
-- and whether that of unknown age is hidden.
select {{ keys }}, min(age_from) as youngest_hidden, max(age_from) as oldest_hidden, count(*) filter (age_from < 75) as hidden_under_75,
    bool_or(age_from is null) as hides_unknown_age
from release.specific_rates
where suppression is not null
group by all
