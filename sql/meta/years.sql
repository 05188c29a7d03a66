-- The years reported, and how much of each the data cover.
-- grain: year
select
    year,                                                           -- The year, named for the calendar year of its first day
    case when share_covered > 0 then first_day end as first_day,    -- First day covered
    case when share_covered > 0 then last_day end as last_day,      -- Last day covered
    share_covered                                                   -- Days covered over days in the year; NULL if a partial year has no known end
from intermediate.years
