{# The notes that every rate shares, then any others. Reads cases, person_years, populated, carried and
   share_covered from `alias`. #}
{% macro rate_notes(alias) -%}
{{ notes(
    (alias ~ '.cases is null', "'contains a hidden count'"),
    ('not ' ~ alias ~ '.populated', "'no population for this group'"),
    (alias ~ '.populated and ' ~ alias ~ '.person_years is null and share_covered is not null',
        "'the population is hidden, or has no estimate within two years'"),
    ('share_covered is null', "'partial year of unknown length, so there are no person-years'"),
    (alias ~ '.populated and ' ~ alias ~ '.person_years = 0 and share_covered > 0', "'the population is zero'"),
    (alias ~ '.carried and ' ~ alias ~ '.person_years > 0', "'population carried from the nearest estimate'"),
    ('share_covered = 0', "'the data do not cover this period'"),
    ('share_covered > 0 and share_covered < 1',
        "concat('partial year: person-years scaled to the ', " ~ percent('share_covered') ~ ", ' of the period covered')"),
    *varargs
) }}
{%- endmacro %}

{% macro percent(share) -%}
case
    when {{ share }} > 0 and {{ share }} < 0.0005 then 'under 0.1%'
    else concat(cast(cast(100 * {{ share }} as decimal(9, 1)) as varchar), '%')
end
{%- endmacro %}

{# Whether the cases have ages, or need none because the population has none either. #}
{% macro cases_have_ages() -%}
{{ literal(given('cases', 'age') or given('cases', 'age_group') or given('cases', 'birth_date')
    or not (given('population', 'age') or given('population', 'age_group'))) }}
{%- endmacro %}

{# The quantile of the gamma distribution that has this mean and variance. #}
{% macro gamma_with_moments(p, mean, variance) -%}
gamma_quantile({{ p }}, {{ divide('power(' ~ mean ~ ', 2)', variance) }}) * {{ divide(variance, mean) }}
{%- endmacro %}

{# Limits of a directly adjusted rate, from a row of intermediate.adjusted_sums. Sources are in docs/methods.md. #}
{% macro adjusted_lower(method) -%}
{% if method == 'normal' -%}
rate - {{ z }} * sqrt(variance)
{%- elif method == 'dobson' -%}
case when rate = 0 then 0 else
        rate + sqrt({{ divide('variance', 'weighted_cases') }}) * ({{ poisson_lower('weighted_cases') }} - weighted_cases)
    end
{%- else -%}
case when rate = 0 then 0 else {{ gamma_with_moments(alpha ~ ' / 2', 'rate', 'variance') }} end
{%- endif %}
{%- endmacro %}

{% macro adjusted_upper(method) -%}
{% if method == 'normal' -%}
rate + {{ z }} * sqrt(variance)
{%- elif method == 'dobson' -%}
rate + sqrt({{ divide('variance', 'weighted_cases') }}) * ({{ poisson_upper('weighted_cases') }} - weighted_cases)
{%- elif method == 'tiwari' -%}
{{ gamma_with_moments('1 - ' ~ alpha ~ ' / 2', '(rate + mean_weight)', '(variance + mean_square_weight)') }}
{%- else -%}
{{ gamma_with_moments('1 - ' ~ alpha ~ ' / 2', '(rate + max_weight)', '(variance + max_weight * max_weight)') }}
{%- endif %}
{%- endmacro %}

{# A join condition: `reference` is the reference group that `groups`, a row of reference_groups, names. #}
{% macro is_reference(reference, groups) -%}
true{% for name in by %} and {{ reference }}.{{ ident(name) }} = {{
    "'All'" if comparator.get(name) == 'all' else groups ~ '.' ~ ident('reference_' ~ name)
}}{% endfor %}
{%- endmacro %}

{# The rows of `table` that belong to some group's reference: few, so quick to join. #}
{% macro reference_rows(table) -%}
select * from {{ table }} as candidates
    where exists (select 1 from intermediate.reference_groups as groups where {{ is_reference('candidates', 'groups') }})
{%- endmacro %}

{# The groups whose cases in `table`, summed within `within`, differ from the groups' totals. #}
{% macro differs_from_totals(table, count, within=()) -%}
select {{ keys }}
from (
    select {{ keys }}, {{ total(count, 'bigint') }} as counted from {{ table }} group by {{ cols(keys, within) }}
) as summed
full join intermediate.group_totals as totals using ({{ keys }})
where summed.counted is distinct from totals.cases
{%- endmacro %}

{# A stratum's rate as it is weighted: zero if it has no people, and rounded if round_specific_rates says so. #}
{% macro rounded_specific_rate() -%}
{% set digits = settings.rates.round_specific_rates -%}
case when person_years = 0 then 0 else
            {{ 'round(' if digits is not none }}{{ divide('cases', 'person_years') }} * {{ per }}{{ ', %d)' % digits if digits is not none }}
        end
{%- endmacro %}

{# The sums of w·x and of w²·x. The second is written in the specific rate, so that rounding that rate carries through. #}
{% macro adjusted_rate_and_variance() -%}
{{ total('standard_share * specific_rate') }} as rate,
    {{ total('case when cases = 0 then 0 else ' ~ divide('power(standard_share * specific_rate, 2)', 'cases') ~ ' end') }}
        as variance
{%- endmacro %}
