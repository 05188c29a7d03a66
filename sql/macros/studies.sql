{# A study's count that reads Not Stated is unknown, like a hidden one. Its row stays, so that no stratum is lost. #}
{% macro keeping_unknown_counts(source) -%}
select {{ unjudged('landed') }}, nullif(set_aside, 'no figure') as set_aside, bad_column, bad_value, problem
    from landed.{{ source }} as landed
{%- endmacro %}

{# The columns that a measure gives a long table. `limits` are its lower and upper; with an obstacle it has no values. #}
{% macro measured(measure, estimate, limits, obstacle, remark='null') -%}
{{ literal(measure) }} as measure,
        {% for name, value in [('estimate', estimate), ('ci_lower', limits[0]), ('ci_upper', limits[1])] -%}
        cast(case when ({{ obstacle }}) is null then {{ value }} end as double) as {{ name }},
        {% endfor -%}
        cast(coalesce({{ obstacle }}, {{ remark }}) as varchar) as note
{%- endmacro %}

{# A ratio with Wald limits on the log scale, from its column and that of its logarithm's variance. #}
{% macro measured_ratio(measure, ratio, log_variance, obstacle, remark='null') -%}
{% set variance = 'case when ' ~ log_variance ~ ' > 0 then ' ~ log_variance ~ ' end' -%}
{{ measured(
    measure, ratio, [log_limit(ratio, variance, '-'), log_limit(ratio, variance, '+')], obstacle,
    notes(('true', remark), (log_variance ~ ' <= 0', "'the variance is zero, so there are no limits'"))
) }}
{%- endmacro %}

{# The ratio of the proportions x1 / n1 and x0 / n0, and the variance of its logarithm. #}
{% macro proportion_ratio(x1, n1, x0, n0) -%}
{{ divide('1e0 * ' ~ x1 ~ ' * ' ~ n0, '1e0 * ' ~ x0 ~ ' * ' ~ n1) }}
{%- endmacro %}

{% macro proportion_ratio_variance(x1, n1, x0, n0) -%}
({{ log_proportion_variance(x1, n1) }} + {{ log_proportion_variance(x0, n0) }})
{%- endmacro %}

{# Two-by-two tables from `cells`, which has a row for each study, outcome, level and stratum. #}
{% macro beside_reference(cells, cases, size, strata=()) -%}
select
    {{ cols('study', 'outcome', 'exposed', 'unexposed').of('pairs') }},
    {% for name in strata %}cells.{{ name }}, {% endfor %}
    {% for side in ['exposed', 'unexposed'] -%}
    cast(sum(case when cells.level = pairs.{{ side }} then {{ cases }} else 0 end) as bigint) as {{ side }}_cases,
    cast(sum(case when cells.level = pairs.{{ side }} then {{ size }} else 0 end) as double) as {{ side }}_total{{ ',' if not loop.last }}
    {% endfor %}
from (
    select distinct study, outcome, level as exposed, unexposed
    from (
        select
            *,
            coalesce(
                max(case when lower(level) = lower(reference) then level end) over (partition by study),
                -- The config may have 0 where the file has 0.0, or the other way about.
                max(case when concat(level, '.0') = reference or level = concat(reference, '.0') then level end) over (partition by study),
                reference
            ) as unexposed
        from {{ cells }}
    ) as spelled
    where level <> unexposed and level <> 'Unknown'
) as pairs
join {{ cells }} as cells on {{ same('cells', 'pairs', 'study', 'outcome') }} and cells.level in (pairs.exposed, pairs.unexposed)
group by {{ cols('study', 'outcome', 'exposed', 'unexposed').of('pairs') }}{% for name in strata %}, cells.{{ name }}{% endfor %}
{%- endmacro %}
