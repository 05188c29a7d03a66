-- The share of each window that the data cover.
-- grain: year, years_pooled
select year, years_pooled, {{ total('share_covered') }} / count(*) as share_covered
from intermediate.windows
group by year, years_pooled
