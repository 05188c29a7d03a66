-- The annual percent change (APC) of the adjusted rate. Partial years, and years with no population estimate, are left out.
-- title: Trends
-- method: The annual percent change, from a least-squares line through the logarithms of the adjusted rates, weighted by
--   (rate / se)², with a t interval scaled by the residuals. It needs three complete years and no rate of zero.
-- source: As SEER*Stat works it out.
-- labels: year_from, year_to, years
-- counts: cases
-- estimates: apc (ci_lower, ci_upper) as one_decimal, p_value as p_value, beyond_chance as unrounded
-- rests on: cases, rates, population, ages, groups, standards
-- release: own file
-- grain: {{ cols('condition', by, 'standard') }}
{% set line = cols('condition', by, 'standard') -%}
with centred as (
    select {{ line.of('points') }}, years, fit_weight, year - mean_year as x, log_rate - mean_log_rate as y
    from intermediate.trend_points as points
    join intermediate.trend_spans as spans on {{ same('spans', 'points', line) }}
    where is_used and years >= 3 and not has_unknown_rate and not has_zero_rate
),

slopes as (
    select {{ line }}, sum(fit_weight * x * y) / nullif(sum(fit_weight * x * x), 0) as slope from centred group by {{ line }}
),

fits as (
    select
        {{ line.of('centred') }},
        slope,
        sqrt(sum(fit_weight * power(y - slope * x, 2)) / nullif((years - 2) * sum(fit_weight * x * x), 0)) as slope_se,
        sqrt(1 / nullif(sum(fit_weight * x * x), 0)) as poisson_se
    from centred
    join slopes on {{ same('slopes', 'centred', line) }}
    group by {{ line.of('centred') }}, slope, years
),

lines as (
    select
        spans.*,
        slope,
        t_quantile(1 - {{ alpha }} / 2, years - 2) * slope_se as margin,
        abs(slope) > {{ z }} * poisson_se as beyond_chance,
        -- Below this the residuals are rounding error, and t would be noise.
        case when slope_se > 1e-12 then slope / nullif(slope_se, 0) end as t
    from intermediate.trend_spans as spans
    left join fits on {{ same('fits', 'spans', line) }}
)

select
    {{ line }},
    year_from,                                  -- First year of the fit
    year_to,                                    -- Last year of the fit
    coalesce(years, 0) as years,                -- Years in the fit
    cases,                                      -- Cases in those years
    {{ percent_change('slope') }} as apc,           -- Percent change in the adjusted rate from one year to the next
    {{ percent_change('slope - margin') }} as ci_lower,
    {{ percent_change('slope + margin') }} as ci_upper,
    2 * t_cdf(-abs(t), years - 2) as p_value,   -- Two-sided t test of no change
    beyond_chance,                              -- Whether the change is also more than Poisson variation in the counts would give
    nullif(concat_ws('; ',
        {{ span_notes(3, note_words('few_trend_years')) }},
        {{ slope_notes() }},
        case when years < year_to - year_from + 1 then {{ note_text('years_left_out') }} end
    ), '') as note
from lines
