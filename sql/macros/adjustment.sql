{# What a stratum's cases are divided by. One that lies wholly in a gap has no rate, and so its group has no adjusted rate. #}
{% macro weighted_years() -%}
case {% if has_gaps %}when person_years = 0 and years_in_gaps > 0 then null {% endif %}when person_years = 0 then cases else person_years end
{%- endmacro %}

{# A stratum's rate as it is weighted: zero if it has no people, and rounded if round_specific_rates says so. #}
{% macro rounded_specific_rate(person_years='person_years') -%}
{% set digits = settings.rates.round_specific_rates -%}
case when {{ person_years }} = 0 then 0 else
            {{ 'round(' if digits is not none }}cases / nullif({{ person_years }}, 0) * {{ per }}{{ ', %d)' % digits if digits is not none }}
        end
{%- endmacro %}

{# The two sums of adjusted_rates.sql, for any other terms, such as a comparator's. An audit works out every adjusted rate
   again with these, so the two cannot drift apart. The variance is in the specific rate, so that rounding it carries through. #}
{% macro adjusted_rate_and_variance() -%}
{{ total('standard_share * specific_rate') }} as rate,
    {{ total('case when cases = 0 or specific_rate = 0 then 0 else power(standard_share * specific_rate, 2) / cases end') }} as variance
{%- endmacro %}

{# The quantile of the gamma distribution that has this mean and variance. #}
{% macro gamma_with_moments(p, mean, variance) -%}
gamma_quantile({{ p }}, power({{ mean }}, 2) / nullif({{ variance }}, 0)) * {{ divide(variance, mean) }}
{%- endmacro %}

{# Over a group's rows of intermediate.weighted_strata: what the limits need to know of the weight that a case has. #}
{% macro weight_summaries() -%}
{{ total_count('case when is_weighted then cases else 0 end') }} as weighted_cases,
    max(case_weight) as max_weight,
    avg(case_weight) as mean_weight,
    avg(case_weight * case_weight) as mean_square_weight
{%- endmacro %}

{# Over the same rows: what decides whether the group has an adjusted rate, and its notes. #}
{% macro adjustment_checks() -%}
{{ all_ages_sums() }},
    {{ weight_summaries() }},
    bool_and(has_ages) as has_ages,
    bool_or(is_weighted) as has_weights,
    bool_or(is_weighted and person_years = 0 and cases > 0) as counted_as_population,
    bool_or(is_weighted and weighted_years = 0) as has_empty_stratum,
    sum(case when age_from is not null and weighted_sex is not null then cases else 0 end) as cases_of_weighted_sex
{%- endmacro %}

{% set every_sex_unknown = 'coalesce(cases > cases_of_unknown_age and cases_of_weighted_sex = 0, false)' -%}

{# Whether a row with those columns has an adjusted rate. #}
{% macro can_be_adjusted() -%}
{{ has_specific_rates() }} and has_weights and not {{ every_sex_unknown }}
{%- endmacro %}

{# The notes on a row of `alias` that has those columns and the rate, as arguments of concat_ws. #}
{% macro adjusted_notes(alias) -%}
{{ age_notes(alias, 'rate is not null') }},
        case when has_ages and {{ every_sex_unknown }} then {{ note_text('every_sex_unknown') }} end,
        case when rate is not null and weighted_cases + cases_of_unknown_age < cases
            then {{ note_text('unweighted_cases') }} end,
        case when {{ can_be_adjusted() }} and counted_as_population
            then {{ note_text('counted_as_population') }} end,
        case when {{ can_be_adjusted() }} and has_empty_stratum then {{ note_text('empty_stratum') }} end
        {%- if settings.rates.interval == 'dobson' %},
        case when rate = 0 then {{ note_text('dobson_needs_case') }} end
        {%- endif %}
{%- endmacro %}

{# The lower limit of a directly adjusted rate, from its rate, its variance and the columns of weight_summaries. Sources are in docs/methods.md. #}
{% macro adjusted_lower(method, tails=alpha, deviate=z) -%}
{% if method == 'normal' -%}
rate - {{ deviate }} * sqrt(variance)
{%- elif method == 'dobson' -%}
case when rate = 0 then 0 else
        rate + sqrt(variance / nullif(weighted_cases, 0)) * ({{ poisson_lower('weighted_cases', tails=tails) }} - weighted_cases)
    end
{%- else -%}
case when rate = 0 then 0 else {{ gamma_with_moments(tails ~ ' / 2', 'rate', 'variance') }} end
{%- endif %}
{%- endmacro %}

{# Its upper limit. #}
{% macro adjusted_upper(method, tails=alpha, deviate=z) -%}
{% if method == 'normal' -%}
rate + {{ deviate }} * sqrt(variance)
{%- elif method == 'dobson' -%}
rate + sqrt(variance / nullif(weighted_cases, 0)) * ({{ poisson_upper('weighted_cases', tails=tails) }} - weighted_cases)
{%- elif method == 'tiwari' -%}
{{ gamma_with_moments('1 - ' ~ tails ~ ' / 2', '(rate + mean_weight)', '(variance + mean_square_weight)') }}
{%- else -%}
{{ gamma_with_moments('1 - ' ~ tails ~ ' / 2', '(rate + max_weight)', '(variance + max_weight * max_weight)') }}
{%- endif %}
{%- endmacro %}
