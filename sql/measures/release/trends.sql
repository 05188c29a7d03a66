-- A trend whose years are all shown is released whole. One with hidden years loses its cases and its p-value, and is
-- rounded to a step of at least four times what one case in a hidden year moves it. It is shown only if each hidden
-- year could have a case more, or one fewer, and the row would read the same. A trend also tells that no year is zero.
{% set line = cols('condition', by, 'standard') -%}

{# What a reader sees of a fit. The limits are rounded outwards. #}
{% macro coarsely(slope, margin, poisson_se) -%}
{
        'apc': round(100 * (exp({{ slope }}) - 1) / step),
        'ci_lower': floor(100 * (exp({{ slope }} - {{ margin }}) - 1) / step),
        'ci_upper': ceil(100 * (exp({{ slope }} + {{ margin }}) - 1) / step),
        'beyond_chance': abs({{ slope }}) > {{ z }} * {{ poisson_se }},
        'is_too_narrow': {{ margin }} < {{ z }} * {{ poisson_se }}
    }
{%- endmacro -%}

-- x and y are measured from their weighted means.
with fitted_years as (
    select
        {{ line }},
        points.cases,
        released.suppression is not null or released.rate is null and points.rate is not null as is_hidden,
        released.reliable or points.rate is null as is_reliable,
        {{ is_sparse_group(case_cell()) }} as may_be_zero,
        fit_weight,
        year - sum(fit_weight * year) over fit / sum(fit_weight) over fit as x,
        log_rate - sum(fit_weight * log_rate) over fit / sum(fit_weight) over fit as y
    from intermediate.trend_points as points
    join release.adjusted_rates as released using ({{ line }}, year)
    join main.trends using ({{ line }})
    where years_pooled = 1 and year between year_from and year_to
    window fit as (partition by {{ line }})
),

sums as (
    select
        {{ line }},
        bool_or(is_hidden) as has_hidden_year,
        bool_or(may_be_zero) as may_have_zero,
        bool_and(is_hidden or is_reliable) as shown_years_reliable,
        max(abs(x) * fit_weight / nullif(cases, 0)) filter (is_hidden) as most_leverage,
        sum(fit_weight) as weights,
        sum(fit_weight * x * x) as xx,
        sum(fit_weight * x * y) as xy,
        sum(fit_weight * y * y) as yy
    from fitted_years
    group by all
),

fits as (
    select
        *,
        ln(1 + apc / 100) as slope,
        ln(1 + ci_upper / 100) - slope as margin,
        case when has_hidden_year and not may_have_zero and margin is not null then
            list_min(list_filter([0.1e0, 0.2, 0.5, 1, 2, 5], lambda size: size >= 4 * 100 * most_leverage / xx))
        end as step,
        t_quantile(1 - {{ alpha }} / 2, case when step is not null then years - 2 end) as t,
        {{ coarsely('slope', 'margin', 'sqrt(1 / nullif(xx, 0))') }} as seen
    from main.trends
    left join sums using ({{ line }})
),

-- One case more or fewer scales a year's rate and its weight alike.
varied_years as (
    select
        {{ line }}, x, step, t, seen, fits.years,
        1 + change / varied.cases as factor,
        fit_weight * (factor - 1) as more_weight,
        fit_weight * (factor * (y + ln(factor)) - y) as more_y,
        weights + more_weight as new_weights,
        xx + more_weight * x * x * weights / new_weights as new_xx,
        xy + more_y * x * weights / new_weights as new_xy,
        yy + fit_weight * (factor * power(y + ln(factor), 2) - y * y) - more_y * more_y / new_weights as new_yy,
        new_xy / new_xx as new_slope,
        t * sqrt(greatest(new_yy / new_xx - new_slope * new_slope, 0) / (fits.years - 2)) as new_margin
    from fits
    join fitted_years as varied using ({{ line }})
    cross join (values (-1), (1)) as changes(change)
    where step is not null and is_hidden and (varied.cases + change > 0 or varied.cases is null)
),

safe as (
    select {{ line }}, bool_and(reads_the_same) as is_safe
    from (
        select {{ line }}, x, bool_or(coalesce(seen = {{ coarsely('new_slope', 'new_margin', 'sqrt(1 / new_xx)') }}, false)) as reads_the_same
        from varied_years
        group by all
    )
    group by all
),

assessed as (
    select
        *,
        case
            when {{ is_small('cases') }} then 'primary'
            when has_hidden_year and is_safe is not true then 'complementary'
        end as suppression,
        suppression is null and has_hidden_year is not true as is_whole
    from fits
    left join safe using ({{ line }})
)

select
    {{ cols(line, 'year_from', 'year_to', 'years') }},
    {{ shown(printed('cases'), 'is_whole') }} as cases,
    {% for name in ['apc', 'ci_lower', 'ci_upper'] -%}
    {{ shown('round(if(is_whole, %s, seen.%s * step), 1)' % (name, name)) }} as {{ name }},
    {% endfor -%}
    {{ as_p_value('p_value', 'is_whole') }} as p_value,
    {{ shown('beyond_chance') }} as beyond_chance,
    {{ released_note("if(is_whole, note, concat_ws('; ', note, %s))" % note_text('rounded_trend', step="printf('%g', step)")) }}
        as note,
    suppression,
    coalesce(suppression is null and shown_years_reliable and assessed.cases >= 10 * years and not seen.is_too_narrow, false)
        as reliable    -- {{ reliable_means('its years average at least 10 cases, those that are shown are reliable, and its limits are no narrower than Poisson error alone would give') }}
from assessed
