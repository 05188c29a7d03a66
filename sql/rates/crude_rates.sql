-- Crude rates: cases of all ages over mid-year person-years, with {{ settings.rates.crude_interval }} Poisson limits.
-- grain: {{ keys }}
select
    {{ keys }},
    cases,                  -- Cases, those of unknown age included
    person_years,           -- Mid-year population times the years covered
    {{ poisson_rate('cases', 'person_years', per) }},
    {{ rate_notes('totals') }} as note
from intermediate.group_totals as totals
{{ join_poisson_limits('intermediate.group_totals', 'cases', settings.rates.crude_interval) }}
