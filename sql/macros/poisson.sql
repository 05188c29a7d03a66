{# The lower limit of a Poisson count: exact (Garwood), or by the normal approximation. #}
{% macro poisson_lower(count, method='exact', tails=alpha) -%}
{% if method == 'normal' %}({{ count }} - {{ z }} * sqrt({{ count }}))
{%- else %}case when {{ count }} = 0 then 0e0 else gamma_quantile({{ tails }} / 2, {{ count }}) end{% endif %}
{%- endmacro %}

{# Its upper limit. #}
{% macro poisson_upper(count, method='exact', tails=alpha) -%}
{% if method == 'normal' %}({{ count }} + {{ z }} * sqrt({{ count }}))
{%- else %}gamma_quantile(1 - {{ tails }} / 2, {{ count }} + 1){% endif %}
{%- endmacro %}

{# Follows a table in FROM, and adds poisson.count_lower and poisson.count_upper for its count column.
   The quantiles are worked out once for each distinct count. #}
{% macro join_poisson_limits(table, count, method='exact') -%}
left join (
    select counted, {{ poisson_lower('counted', method) }} as count_lower, {{ poisson_upper('counted', method) }} as count_upper
    from (select distinct {{ count }} as counted from {{ table }}) as counts
) as poisson on poisson.counted = {{ count }}
{%- endmacro %}

{# A count over person-time or over an expected count, with its limits. Needs join_poisson_limits. #}
{% macro poisson_rate(count, denominator, unit, name='rate', meaning='') -%}
{{ divide(count, denominator) }} * {{ unit }} as {{ name }},    -- {{ meaning or 'Cases per ' ~ thousands(unit) ~ ' person-years' }}
    {{ divide('poisson.count_lower', denominator) }} * {{ unit }} as ci_lower,
    {{ divide('poisson.count_upper', denominator) }} * {{ unit }} as ci_upper
{%- endmacro %}

{# Two-sided exact test: twice the smaller tail, which agrees with the exact limits. #}
{% macro poisson_p_value(observed, expected) -%}
case when {{ expected }} > 0 and {{ observed }} is not null then least(
    1e0,
    2 * gamma_tail({{ expected }}, {{ observed }} + 1),
    case when {{ observed }} > 0 then 2 * gamma_cdf({{ expected }}, {{ observed }}) else 1e0 end
) end
{%- endmacro %}

{# The least whole number that a count stays at or under with probability p. The count is negative binomial, or Poisson
   if its variance is no more than its mean. #}
{% macro count_quantile(p, mean, variance) -%}
{% set chance = divide(mean, variance) -%}
{% set size %}power({{ mean }}, 2) / nullif({{ variance }} - {{ mean }}, 0){% endset -%}
case
        when {{ mean }} = 0 then 0
        when {{ variance }} <= {{ mean }} * (1 + 1e-9) then ceil(poisson_point({{ p }}, {{ mean }}))
        when power({{ chance }}, {{ size }}) >= {{ p }} then 0
        else ceil(negative_binomial_point({{ p }}, {{ size }}, {{ chance }}))
    end
{%- endmacro %}
