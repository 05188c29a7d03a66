-- Where the trend of each adjusted rate turned: a row for each straight segment. It is empty with fewer than seven whole years.
-- title: Joinpoint trends
-- method: Joined straight lines through the logarithms of the adjusted rates, weighted by (rate / se)². Joinpoints fall on
--   observed years, and their number is chosen by weighted BIC. Each segment has an annual percent change (APC) with a t
--   interval, and the whole span their average (AAPC). The intervals take the joinpoints as known, so they are too narrow
--   where those are in doubt.
-- source: NCI's Joinpoint program, with its parametric limits; Kim and others 2000; Clegg and others 2009.
-- labels: joinpoints, year_to
-- estimates: apc (ci_lower, ci_upper) as one_decimal, p_value as p_value, beyond_chance as unrounded, turned as unrounded,
--   aapc (aapc_lower, aapc_upper) as one_decimal, rate_from as rate, rate_to as rate
-- rests on: cases, rates, population, ages, groups, standards
-- release: own file
-- report:
--   unit: Percent change in the age-adjusted rate from one year to the next
--   columns: apc as Change a year, %
-- grain: {{ cols('condition', by, 'standard', 'year_from') }}
{% set line = cols('condition', by, 'standard') -%}
with segments as (
    select
        *,
        cast(count(*) over whole - 1 as integer) as joinpoints,
        (year_to - year_from) / sum(year_to - year_from) over whole as span_share,
        t_quantile(1 - {{ alpha }} / 2, df) as t_limit,
        slope - lag(slope) over in_order as slope_change,
        sqrt(power(slope_se, 2) + power(lag(slope_se) over in_order, 2)) as change_se,
        sqrt(power(poisson_se, 2) + power(lag(poisson_se) over in_order, 2)) as change_poisson_se
    from intermediate.joinpoint_slopes
    window whole as (partition by series_number), in_order as (partition by series_number order by year_from)
),

tested as (
    select
        *,
        t_limit * slope_se as margin,
        abs(slope) > {{ z }} * poisson_se as beyond_chance,
        -- Below this the residuals are rounding error, and t would be noise.
        case when slope_se > 1e-12 then slope / nullif(slope_se, 0) end as t,
        sum(span_share * slope) over whole as mean_slope,
        case when joinpoints = 0 then t_limit else {{ z }} end * sqrt(sum(power(span_share * slope_se, 2)) over whole) as mean_margin
    from segments
    window whole as (partition by series_number)
)

select
    {{ line }},
    joinpoints,                                                     -- Number of joinpoints in the series
    coalesce(tested.year_from, listed.year_from) as year_from,      -- First year of the segment
    coalesce(tested.year_to, listed.year_to) as year_to,            -- Its last year, which is the first of the next
    {{ percent_change('slope') }} as apc,                           -- Percent change in the adjusted rate from one year to the next
    {{ percent_change('slope - margin') }} as ci_lower,
    {{ percent_change('slope + margin') }} as ci_upper,
    2 * t_cdf(-abs(t), df) as p_value,                              -- Two-sided t test of no change
    beyond_chance,                                                  -- Whether the change is also more than Poisson variation in the counts would give
    abs(slope_change) > t_limit * change_se and abs(slope_change) > {{ z }} * change_poisson_se
        as turned,                                                  -- Whether the slope differs from the one before by more than both the
                                                                    --   scatter and Poisson variation would give; NULL in the first segment
    {{ percent_change('mean_slope') }} as aapc,                     -- Average annual percent change over all the segments
    {{ percent_change('mean_slope - mean_margin') }} as aapc_lower, -- Its lower confidence limit
    {{ percent_change('mean_slope + mean_margin') }} as aapc_upper, -- Its upper confidence limit
    exp(log_rate_from) as rate_from,                                -- The fitted rate in year_from
    exp(log_rate_from + slope * (tested.year_to - tested.year_from)) as rate_to,    -- The fitted rate in year_to
    nullif(concat_ws('; ',
        {{ span_notes(7, note_words('few_joinpoint_years')) }},
        {{ slope_notes() }},
        case when years < listed.year_to - listed.year_from + 1 then {{ note_text('years_left_out') }} end,
        case when not tried_all then {{ note_text('best_found') }} end
    ), '') as note
from intermediate.joinpoint_series as listed
left join tested on tested.series_number = listed.series_number
