{# Macros that no built-in model needs. Projects' own models may, so they stay as they were released. #}

{# A note made of those of its arguments, each (test, text), whose test holds. #}
{% macro notes() -%}
nullif(concat_ws('; '{% for test, text in varargs %}, case when {{ test }} then {{ text }} end{% endfor %}), '')
{%- endmacro %}

{# As validate, with each rule an argument: (test, reason to exclude) or (test, column, value, problem). #}
{% macro verdict(alias) -%}
{% set rules = varargs | select | list -%}
{% call(rule) validate(alias) %}{% for given in rules %}
when {{ given[0] }} then {{ rule.reject_as(*given[1:]) if given[2:] else given[1] if rule.output == 'set_aside' else 'null' }}
{% endfor %}{% endcall %}
{%- endmacro %}

{# The earlier name of data_columns. #}
{% macro unjudged(alias) %}{{ data_columns(alias, *varargs) }}{% endmacro %}

{# The earlier name of validate_repeats. #}
{% macro judge_repeats(source, table, key, figures) %}{{ validate_repeats(source, table, key, figures) }}{% endmacro %}

{# The rows of `table` that are some group's reference. #}
{% macro reference_rows(table) -%}
select * from {{ table }} as candidates
    where exists (select 1 from intermediate.reference_groups as groups where {{ is_reference('candidates', 'groups') }})
{%- endmacro %}

{# The rows of `table` for each comparator, less the cases and person-years of its unplaced groups.
   `within` are the columns that tell a group's rows apart, and `kept` any others to pass on. #}
{% macro less_unplaced(table, within, kept=()) -%}
select
        {{ cols(within, by, kept).of('whole') }},
        known.known_in,
        whole.cases - coalesce(unplaced.cases, 0) as cases,
        whole.person_years - coalesce(unplaced.person_years, 0) as person_years
    from {{ table }} as whole
    join facts.comparator_parts as known on {{ same('known', 'whole', by) }} and known.part_sign = 1
    left join (
        select {{ within.of('given') }}, comparator_id, {{ as_count('sum(cases)') }} as cases, sum(person_years) as person_years
        from {{ table }} as given
        {{ join_comparator_parts('given') }} and part_sign = -1
        group by {{ within.of('given') }}, comparator_id
    ) as unplaced on {{ same('unplaced', 'whole', within) }} and unplaced.comparator_id = known.comparator_id
{%- endmacro %}

{# A measure's name, estimate, limits and note. It has no figures if `obstacle` gives a reason. #}
{% macro measured(measure, estimate, limits, obstacle, remark='null') -%}
{{ literal(measure) }} as measure,
        {% for name, value in [('estimate', estimate), ('ci_lower', limits[0]), ('ci_upper', limits[1])] -%}
        cast(case when ({{ obstacle }}) is null then {{ value }} end as double) as {{ name }},
        {% endfor -%}
        cast(coalesce({{ obstacle }}, {{ remark }}) as varchar) as note
{%- endmacro %}

{# The same for a ratio, with Wald limits from the variance of its logarithm. #}
{% macro measured_ratio(measure, ratio, log_variance, obstacle, remark='null') -%}
{% set variance = 'case when ' ~ log_variance ~ ' > 0 then ' ~ log_variance ~ ' end' -%}
{{ measured(
    measure, ratio, [log_limit(ratio, variance, '-'), log_limit(ratio, variance, '+')], obstacle,
    notes(('true', remark), (log_variance ~ ' <= 0', "'the variance is zero, so there are no limits'"))
) }}
{%- endmacro %}

{# A measure's numerator and denominator, with the method for its limits. #}
{% macro terms(measure, method, numerator, denominator, other_cases='null', obstacle='null', remark='null') -%}
{{ literal(measure) }} as measure,
    cast({{ method }} as varchar) as method,
    cast({{ numerator }} as bigint) as numerator,
    cast({{ denominator }} as double) as denominator,
    cast({{ other_cases }} as bigint) as other_cases,
    cast({{ obstacle }} as varchar) as obstacle,
    cast({{ remark }} as varchar) as remark
{%- endmacro %}

{# The known_in of facts.comparator_parts for a total whose cases must be known in these columns. #}
{% macro known_down_to(levels) -%}
'{% for name in by %}{{ 1 if name in levels else 0 }}{% endfor %}'
{%- endmacro %}

{# A join condition: `known` is the comparator of `groups`, which has reference_ columns and a known_in. #}
{% macro is_comparator(known, groups) -%}
{{ is_reference(known, groups) }} and {{ known }}.known_in = {{ groups }}.known_in
{%- endmacro %}
