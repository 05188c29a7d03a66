{# The notes that every rate shares. Reads cases, person_years, populated and carried from `alias`, and share_covered.
   Any further arguments are pairs of a test and a note, in SQL. #}
{% macro rate_notes(alias) -%}
nullif(concat_ws('; ',
        case when {{ alias }}.cases is null then {{ note_text('masked_count') }} end,
        case when not {{ alias }}.populated then {{ note_text('no_population') }} end,
        case when {{ alias }}.populated and {{ alias }}.person_years is null and share_covered is not null
            then {{ note_text('unknown_population') }} end,
        case when share_covered is null then {{ note_text('partial_year_no_person_years') }} end,
        case when {{ alias }}.populated and {{ alias }}.person_years = 0 and share_covered > 0
            then {% if has_gaps %}case when {{ alias }}.years_in_gaps > 0 then {{ note_text('whole_gap') }} else {% endif -%}
            {{ note_text('zero_population') }}{{ ' end' if has_gaps }} end,
        {% if has_gaps -%}
        case when {{ alias }}.years_in_gaps > 0 and {{ alias }}.person_years > 0
            then {{ note_text('gap') }} end,
        {% endif -%}
        case when {{ alias }}.carried and {{ alias }}.person_years > 0 then {{ note_text('carried_population') }} end,
        case when share_covered = 0 then {{ note_text('period_not_covered') }} end,
        case when share_covered > 0 and share_covered < 1
            then {{ note_text('partial_year', share=percent('share_covered')) }} end
        {%- if varargs %}, {{ notes(*varargs) }}{% endif %}
    ), '')
{%- endmacro %}

{% macro unknown_ages_note() -%}
{% set share %}concat(case when cases is null then 'some' else {{ percent('(cases_of_unknown_age / nullif(cases, 0))') }} end, ' of cases'){% endset -%}
{{ note_text('unknown_ages', cases=share) }}
{%- endmacro %}

{# Whether enough cases are left out to matter. It is never true of a small count, so it puts no limit on a hidden one. #}
{% macro is_many(left_out, cases) -%}
({{ left_out }} > 0.05 * {{ cases }} and {{ left_out }} >= {{ settings.release.threshold }})
{%- endmacro %}

{# Person-years. A year that is not covered has none, even if its population is unknown. #}
{% macro covered_time(population, share) -%}
case when {{ share }} = 0 then 0 else {{ population }} * {{ share }} end
{%- endmacro %}

{# Whether the cases have ages, or need none because the population has none either. #}
{% macro cases_have_ages() -%}
{{ literal(given('cases', 'age') or given('cases', 'age_group') or given('cases', 'birth_date')
    or not (given('population', 'age') or given('population', 'age_group'))) }}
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

{% set every_age_unknown = 'coalesce(cases > 0 and cases_of_unknown_age = cases, false)' -%}
{% set every_sex_unknown = 'coalesce(cases > cases_of_unknown_age and cases_of_weighted_sex = 0, false)' -%}

{% macro can_be_adjusted() -%}
person_years > 0 and has_ages and has_weights and not {{ every_age_unknown }} and not {{ every_sex_unknown }}
{%- endmacro %}

{# The notes on a row of `alias` that has those columns and the rate, as arguments of concat_ws. #}
{% macro adjusted_notes(alias) -%}
{{ rate_notes(alias) }},
        case when not has_ages then {{ note_text('no_ages') }} end,
        case when has_ages and {{ every_age_unknown }} then {{ note_text('every_age_unknown') }} end,
        case when has_ages and {{ every_sex_unknown }} then {{ note_text('every_sex_unknown') }} end,
        case when rate is not null and cases_of_unknown_age > 0 then {{ unknown_ages_note() }} end,
        case when rate is not null and weighted_cases + cases_of_unknown_age < cases
            then {{ note_text('unweighted_cases') }} end,
        case when {{ can_be_adjusted() }} and counted_as_population
            then {{ note_text('counted_as_population') }} end,
        case when {{ can_be_adjusted() }} and has_empty_stratum then {{ note_text('empty_stratum') }} end
        {%- if settings.rates.interval == 'dobson' %},
        case when rate = 0 then {{ note_text('dobson_needs_case') }} end
        {%- endif %}
{%- endmacro %}

{# Limits of a directly adjusted rate, from its rate, its variance and the columns of weight_summaries. Sources are in docs/methods.md. #}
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

{# A join condition: `reference` is the reference group that `groups`, a row of reference_groups, names. #}
{% macro is_reference(reference, groups) -%}
true{% for name in by %} and {{ reference }}.{{ ident(name) }} = {{
    "'All'" if comparator.get(name) == 'all' else groups ~ '.' ~ ident('reference_' ~ name)
}}{% endfor %}
{%- endmacro %}

{# The groups whose cases in `table`, summed within `within`, differ from the groups' totals. #}
{% macro differs_from_totals(table, count, within=()) -%}
select {{ keys }}
from (
    select {{ keys }}, {{ total_count(in_totals(count)) }} as counted from {{ table }} group by {{ cols(keys, within) }}
) as summed
full join intermediate.group_totals as totals using ({{ keys }})
where summed.counted is distinct from totals.cases
{%- endmacro %}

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

{# The sums of w·x and of w²·x. The second is written in the specific rate, so that rounding that rate carries through. #}
{% macro adjusted_rate_and_variance() -%}
{{ total('standard_share * specific_rate') }} as rate,
    {{ total('case when cases = 0 or specific_rate = 0 then 0 else power(standard_share * specific_rate, 2) / cases end') }} as variance
{%- endmacro %}
