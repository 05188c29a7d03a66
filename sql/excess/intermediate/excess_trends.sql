-- The least-squares slope by year that a series' weeks share, and the scatter about its lines.
-- grain: condition, {{ by }}
{% set group = cols('condition', by) -%}
with centred as (
    select {{ group.of('counts') }}, week_start, counted_in, counts.week_level, cases,
        week_year - mean_year as years_from_mean, cases - mean_cases as cases_from_mean, mean_cases,
        sum(cases) over (partition by {{ group.of('counts') }} order by week_start) = 0 as is_before_first_case
    from intermediate.excess_counts as counts
    join intermediate.excess_levels as levels on {{ same('levels', 'counts', group, 'week_level') }}
    where is_fitted
),

slopes as (
    select
        {{ group }},
        sum(power(years_from_mean, 2)) as year_squares,
        {{ divide('sum(years_from_mean * cases_from_mean)', 'sum(power(years_from_mean, 2))') }} as yearly_slope,
        count(*) - count(distinct week_level) - 1 as degrees_of_freedom,
        count(distinct counted_in) as fitted_years,
        bool_or(cases is null) as has_masked_count,
        count(distinct case when cases > 0 then counted_in end) < count(distinct counted_in) as has_empty_year,
        count(case when is_before_first_case then 1 end) >= 8 and sum(case when is_before_first_case then mean_cases end) >= 10 as began_late
    from centred
    group by {{ group }}
),

residuals as (
    select {{ group.of('centred') }}, week_start, cases_from_mean - yearly_slope * years_from_mean as residual_cases
    from centred
    join slopes on {{ same('slopes', 'centred', group) }}
),

scatter as (
    select {{ group }}, sum(power(residual_cases, 2)) as residual_squares, sum(residual_cases * previous_residual) as residual_products
    from (select *, lag(residual_cases) over (partition by {{ group }} order by week_start) as previous_residual from residuals) as paired
    group by {{ group }}
)

select
    {{ group.of('slopes') }},
    yearly_slope,
    year_squares,
    {{ divide('residual_squares', 'degrees_of_freedom') }} as residual_variance,
    case when residual_squares > 1e-9 then residual_products / residual_squares else 0 end as autocorrelation,
    t_quantile(1 - {{ alpha }} / 2, degrees_of_freedom) as t_value,
    case
        when has_masked_count then {{ note_text('masked_baseline') }}
        {% if has_gaps %}when fitted_years < 3 or degrees_of_freedom < 26 then {{ note_text('thin_excess_baseline') }}{% endif %}
        when has_empty_year then {{ note_text('empty_baseline_year') }}
        when began_late then {{ note_text('baseline_began_late') }}
    end as why_no_fit
from slopes
join scatter on {{ same('scatter', 'slopes', group) }}
