-- Annual percent change (APC) of the adjusted rate, as SEER*Stat works it out: least squares of ln(rate) on
-- year, weighted by (rate / se)², with the slope's standard error scaled by the residuals and t on n − 2 degrees
-- of freedom. Partial years, and years with no population estimate, are left out.
-- grain: {{ cols('condition', by, 'standard') }}
{% set line = cols('condition', by, 'standard') -%}
{% set span = settings.measures.trend_years or (1, 9999) -%}
with yearly as (
    select
        {{ cols(line, 'year', 'cases', 'rate').of('rates') }},
        totals.populated,
        totals.share_covered = 1 and totals.person_years is not null and rates.year between {{ span[0] }} and {{ span[1] }}
            as is_used,
        case when rates.rate > 0 then ln(rates.rate) end as log_rate,
        power({{ divide('rates.rate', 'rates.se') }}, 2) as fit_weight
    from adjusted_rates as rates
    join intermediate.group_totals as totals on {{ same('totals', 'rates', keys) }}
    where rates.years_pooled = 1
),

means as (
    select
        {{ line }},
        min(year) as year_from,
        max(year) as year_to,
        count(*) as years,
        {{ total('cases', 'bigint') }} as cases,
        count(rate) < count(*) as has_unknown_rate,
        min(rate) = 0 as has_zero_rate,
        {{ divide('sum(fit_weight * year)', 'sum(fit_weight)') }} as mean_year,
        {{ divide('sum(fit_weight * log_rate)', 'sum(fit_weight)') }} as mean_log_rate
    from yearly
    where is_used
    group by {{ line }}
),

centred as (
    select {{ line.of('yearly') }}, years, fit_weight, year - mean_year as x, log_rate - mean_log_rate as y
    from yearly
    join means on {{ same('means', 'yearly', line) }}
    where is_used and years >= 3 and not has_unknown_rate and not has_zero_rate
),

slopes as (
    select {{ line }}, {{ divide('sum(fit_weight * x * y)', 'sum(fit_weight * x * x)') }} as slope from centred group by {{ line }}
),

fits as (
    select
        {{ line.of('centred') }},
        slope,
        sqrt({{ divide('sum(fit_weight * power(y - slope * x, 2))', '(years - 2) * sum(fit_weight * x * x)') }}) as slope_se,
        sqrt({{ divide(1, 'sum(fit_weight * x * x)') }}) as poisson_se
    from centred
    join slopes on {{ same('slopes', 'centred', line) }}
    group by {{ line.of('centred') }}, slope, years
),

lines as (
    select
        found.*,
        means.* exclude ({{ line }}),
        slope,
        t_quantile(1 - {{ alpha }} / 2, years - 2) * slope_se as margin,
        abs(slope) > {{ z }} * poisson_se as beyond_chance,
        -- Below this the residuals are rounding error, and t would be noise.
        case when slope_se > 1e-12 then {{ divide('slope', 'slope_se') }} end as t
    from (select {{ line }}, bool_or(populated) as populated from yearly group by {{ line }}) as found
    left join means on {{ same('means', 'found', line) }}
    left join fits on {{ same('fits', 'found', line) }}
)

select
    {{ line }},
    year_from,                                  -- First year of the fit
    year_to,                                    -- Last year of the fit
    coalesce(years, 0) as years,                -- Years in the fit
    cases,                                      -- Cases in those years
    100 * (exp(slope) - 1) as apc,              -- Percent change in the adjusted rate from one year to the next
    100 * (exp(slope - margin) - 1) as ci_lower,
    case when slope + margin < 700 then 100 * (exp(slope + margin) - 1) end as ci_upper,
    2 * t_cdf(-abs(t), years - 2) as p_value,   -- Two-sided t test of no change
    beyond_chance,                              -- Whether the change is also more than Poisson variation in the counts would give
    {{ notes(
        ('not populated', "'no population for this group'"),
        ('populated and coalesce(years, 0) < 3', "'a trend needs three whole years'"),
        ('has_unknown_rate', "'a year has no adjusted rate'"),
        ('has_zero_rate', "'a year has a rate of zero, which has no logarithm'"),
        ('slope is not null and t is null', "'the rates lie exactly on the line, so there is no scatter to test against'"),
        ('abs(slope) > margin and not beyond_chance', "'the years scatter less than chance would have them, so the limits are too narrow'"),
        ('slope + margin >= 700', "'the upper limit is too large to hold'"),
        ('years < year_to - year_from + 1', "'years with no population estimate are left out'")
    ) }} as note
from lines
