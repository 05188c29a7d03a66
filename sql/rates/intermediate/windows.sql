-- The years in each window. A pooled window is reported only when all of it lies within the years reported.
-- grain: year, years_pooled, member_year
with lengths as (
    {{ rows(([1] + settings.rates.pooled_years) | unique | list, years_pooled='integer') }}
)

select ends.year, lengths.years_pooled, members.year as member_year, members.share_covered
from intermediate.years as ends
cross join lengths
join intermediate.years as members on members.year > ends.year - lengths.years_pooled and members.year <= ends.year
where ends.year - lengths.years_pooled + 1 >= (select min(year) from intermediate.years)
