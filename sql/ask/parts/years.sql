-- The years reported.
-- grain: year
-- datasets: together
{{ skip_unless(has('crude_rates'), 'there are no rates') -}}
select
    year,
    share_covered   -- The share of the year that the data cover; NULL if it is not known
from intermediate.years
