-- The years in each window: every single year, and the pooled years. A window is reported only if all of its years are.
-- grain: year, years_pooled, member_year
with lengths as (
    {{ rows(([1] + settings.rates.pooled_years) | unique | list, years_pooled='integer') }}
)

select
    ends.year,
    lengths.years_pooled,
    members.year as member_year,    -- One of the window's years
    members.share_covered,          -- The share of that year that is covered
    case when count(members.share_covered) over whole = years_pooled then sum(members.share_covered) over whole / years_pooled end
        as window_share             -- The share of the whole window that is covered
from intermediate.years as ends
cross join lengths
join intermediate.years as members on members.year > ends.year - lengths.years_pooled and members.year <= ends.year
window whole as (partition by ends.year, lengths.years_pooled)
qualify count(*) over whole = years_pooled
