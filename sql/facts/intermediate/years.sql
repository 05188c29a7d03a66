-- The years that any dataset reports, with the first and the last day that any covers.
-- grain: year
-- datasets: together
select
    year,
    max(midpoint) as midpoint,
    coalesce(min(case when share_covered > 0 then first_covered end), min(first_covered)) as first_day,
    coalesce(max(case when share_covered > 0 then last_covered end), max(last_covered)) as last_day,
    max(share_covered) as share_covered
from facts.periods
group by year
