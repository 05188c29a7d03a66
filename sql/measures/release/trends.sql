-- A trend is exact only if every year's rate is. One with a hidden year needs three times the cases of another figure,
-- since a case in its first or last year weighs that much more. It also tells that no year is zero.
{% set line = cols('condition', by, 'standard') -%}
with years as (
    select
        {{ line }},
        bool_or(released.suppression is not null) as has_hidden_year,
        bool_and({{ ages_are_exact('own') }} and released.suppression is null and (released.rate is null) = (points.rate is null)) as is_exact,
        bool_or({{ is_sparse_group(case_cell()) }}) as may_have_zero,
        bool_and(released.reliable or released.rate is null) as shown_years_reliable,
        100 / sqrt(nullif(sum(fit_weight * power(year - mean_year, 2)), 0)) as poisson_error
    from (from intermediate.trend_points where is_used) as points
    join (select {{ line }}, mean_year from intermediate.trend_spans) using ({{ line }})
    join release.adjusted_rates as released using ({{ line }}, year)
    where years_pooled = 1
    group by all
),

trends as (
    select *, cases as all_cases, is_exact is false and (apc is not null or has_hidden_year)
        and (apc is null or may_have_zero or {{ is_few('cases / if(has_hidden_year, 3, 1)') }}) as could_tell
    from main.trends
    left join years using ({{ line }})
),

-- Under `suppress` and `round`, the total would give a hidden year away.
assessed as (
    select * replace (
        {{ shown('printed_cases', 'true' if perturbs() else 'has_hidden_year is not true and not could_tell') }} as printed_cases,
        coalesce(suppression, if(could_tell, 'complementary', null)) as suppression
    )
    from {{ with_printed('trends', {'cases': case_cell("'in a trend'", '0', '0') if perturbs() else none}) }}
)

{% set is_sound -%}
shown_years_reliable and coalesce(cases, all_cases) >= 10 * years and ln(1 + ci_upper / 100) - ln(1 + apc / 100) >= {{ z }} * poisson_error / 100
{%- endset -%}
{{ printed_table(
    'trends', 'assessed', exact='is_exact is not false', errors={'apc': 'greatest(poisson_error, %s)' % error_from_limits()}, reliable=is_sound,
    reliable_by=['its years average at least 10 cases, those that are shown are reliable, and its limits are no narrower than Poisson error alone would give']
) }}
