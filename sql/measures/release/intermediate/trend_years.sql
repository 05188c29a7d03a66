-- The years of each trend's fit, and whether each is hidden. x and y are measured from their weighted means.
{% set line = cols('condition', by, 'standard') -%}
with years as (
    select
        {{ line }},
        year,
        exact.cases,
        released.suppression is not null or released.rate is null and exact.rate is not null as is_hidden,
        released.reliable or exact.rate is null as is_reliable,
        {{ is_sparse_group(case_cell()) }} as may_be_zero,
        ln(nullif(exact.rate, 0)) as log_rate,
        power(exact.rate / nullif(exact.se, 0), 2) as fit_weight
    from (from main.adjusted_rates where years_pooled = 1) as exact
    join release.adjusted_rates as released using ({{ keys }}, standard)
    join (select {{ line }}, year_from, year_to from main.trends) as spans using ({{ line }})
    where year between year_from and year_to
)

select
    * exclude (year, log_rate),
    year - sum(fit_weight * year) over fit / sum(fit_weight) over fit as x,
    log_rate - sum(fit_weight * log_rate) over fit / sum(fit_weight) over fit as y
from years
window fit as (partition by {{ line }})
