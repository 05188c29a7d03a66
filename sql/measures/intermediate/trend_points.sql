-- Each year's adjusted rate as a trend takes it. Partial years, years with no population estimate and years wholly in a gap are not used.
-- grain: {{ cols('condition', by, 'standard', 'year') }}
-- stored: view
{% set span = settings.measures.trend_years or (1, 9999) -%}
select
    {{ cols('condition', by, 'standard', 'year', 'cases', 'rate').of('rates') }},
    totals.populated,
    {{ is_many('totals.cases_of_unknown_age', 'totals.cases') }} as lacks_many_ages,
    totals.share_covered = 1 and totals.person_years is not null{{ ' and not (totals.person_years = 0 and years_in_gaps > 0)' if has_gaps }}
        and rates.year between {{ span[0] }} and {{ span[1] }} as is_used,
    {{ 'years_in_gaps > 0' if has_gaps else 'false' }} as has_gap,
    case when rates.rate > 0 then ln(rates.rate) end as log_rate,
    power(rates.rate / nullif(rates.se, 0), 2) as fit_weight
from adjusted_rates as rates
join intermediate.group_totals as totals on {{ same('totals', 'rates', keys) }}
where rates.years_pooled = 1
