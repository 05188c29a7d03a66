-- Each group's adjusted rate against the reference's, which leaves out cases that are unknown in the compared column.
-- Var(ln ratio) = v1/y1² + v0/y0² − 2c/(y1·y0). The covariance c is zero unless the reference contains the
-- group, when the group's cases count in both rates: c = sum of share² · x1 / (n1 · n0).
-- title: Rate ratios
-- method: A group's adjusted rate over the reference's, with normal limits on the log scale that allow for the cases they share.
-- source: The delta method.
-- estimates: ratio (ci_lower, ci_upper) as ratio, difference as rate
-- rests on: cases, rates, population, ages, standards, comparator
-- release: own file
-- grain: {{ keys }}, standard
{% set period = cols('condition', 'year', 'years_pooled', 'standard') -%}
with covariances as (
    select
        {{ cols(keys, 'standard').of('terms') }},
        sum(terms.standard_share * reference.standard_share * terms.cases / nullif(terms.person_years * reference.person_years, 0))
            * {{ per }} * {{ per }} as covariance
    from intermediate.weighted_strata as terms
    join intermediate.reference_groups as groups on {{ same('groups', 'terms', by) }} and groups.within_reference
    -- Were this an inner join, DuckDB would first pair every group with all of its reference's terms.
    left join intermediate.known_terms as reference
        on {{ same('reference', 'terms', period, 'weighted_sex', 'shared_from') }} and {{ is_comparator('reference', 'groups') }}
    group by {{ cols(keys, 'standard').of('terms') }}
),

pairs as (
    select
        {{ cols(keys, 'standard', 'rate', 'note').of('rates') }},
        reference.rate as reference_rate,
        rates.rate / nullif(reference.rate, 0) as ratio,
        case when rates.rate > 0 and {{ same('reference', 'rates', by) }} then 0 else
            rates.se * rates.se / nullif(rates.rate * rates.rate, 0)
            + reference.variance / nullif(reference.rate * reference.rate, 0)
            - 2 * coalesce(covariances.covariance, 0) / nullif(rates.rate * reference.rate, 0)
        end as log_variance
    from adjusted_rates as rates
    join intermediate.reference_groups as groups on {{ same('groups', 'rates', by) }}
    left join intermediate.known_sums as reference on {{ same('reference', 'rates', period) }} and {{ is_comparator('reference', 'groups') }}
    left join covariances on {{ same('covariances', 'rates', keys, 'standard') }}
),

margins as (
    -- Rounding can leave the variance just below zero when a group holds all of its reference's cases.
    select *, case when log_variance < 0 then 0 else {{ z }} * sqrt(abs(log_variance)) end as margin from pairs
)

select
    {{ keys }},
    standard,
    ratio,                                  -- The group's adjusted rate over the reference's
    ratio * exp(-margin) as ci_lower,
    ratio * exp(margin) as ci_upper,
    rate - reference_rate as difference,    -- The group's adjusted rate minus the reference's
    nullif(concat_ws('; ',
        note,
        case when rate is not null and reference_rate is null then 'the reference has no adjusted rate' end,
        case when rate is not null and reference_rate = 0 then 'the reference rate is zero' end,
        case when ratio = 0 then 'a ratio of zero has no limits on the log scale' end
    ), '') as note
from margins
