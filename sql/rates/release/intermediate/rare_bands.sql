-- The age bands in which a condition that is not itself rare has few cases, or none, in all years and groups together.
select {{ band_id() }} as id, sum(cases) as band_cases
from main.specific_rates
where years_pooled = 1 and {{ is_total(by) }}
group by condition, age_group
qualify band_cases < {{ settings.release.threshold }} and sum(band_cases) over (partition by condition) >= {{ settings.release.threshold }}
