-- Frequent reports do not start or stop mid-year, which would set part of a year's cases against all of its person-time.
-- severity: warning
select 'part-of-year' as code, concat(
    'The cases ', side, ' on ', edge, ', but person-time is counted ', case side when 'start' then 'from ' else 'to ' end,
    assumed, ', so rates may be too low. Give the dates that the data cover as covers = [first, last] under [cases].'
) as message, silent.silent as year, least(edge, assumed) as first_day, greatest(edge, assumed) as last_day
from meta.silences
{{ series(year_of('least(edge, assumed)'), year_of('greatest(edge, assumed)'), 'silent') }}
