-- The years that each series has for a trend, and whether all of them have a rate with a logarithm.
-- grain: {{ cols('condition', by, 'standard') }}
{% set line = cols('condition', by, 'standard') -%}
with used as (
    select
        {{ line }},
        min(year) as year_from,
        max(year) as year_to,
        count(*) as years,
        {{ total_count('cases') }} as cases,
        count(rate) < count(*) as has_unknown_rate,
        bool_or(lacks_many_ages) as lacks_many_ages,
        bool_or(has_gap) as has_gap,
        min(rate) = 0 as has_zero_rate,
        sum(fit_weight * year) / nullif(sum(fit_weight), 0) as mean_year,
        sum(fit_weight * log_rate) / nullif(sum(fit_weight), 0) as mean_log_rate
    from intermediate.trend_points
    where is_used
    group by {{ line }}
)

select found.*, used.* exclude ({{ line }})
from (select {{ line }}, bool_or(populated) as populated from intermediate.trend_points group by {{ line }}) as found
left join used on {{ same('used', 'found', line) }}
