-- The deaths that net survival counts, by day since first entry. The release asks whether they are few.
-- grain: net_stratum, day_out
-- records: no
select net_stratum, day_out, cast(sum(people) as bigint) as deaths
from intermediate.net_spells
where is_counted and has_died
group by net_stratum, day_out
