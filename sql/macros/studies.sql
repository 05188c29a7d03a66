{# A study's count that reads Not Stated is unknown, like a masked one. Its row stays, so that no stratum is lost. #}
{% macro keeping_unknown_counts(source) -%}
select {{ data_columns('landed') }}, nullif(set_aside, 'no_figure') as set_aside, bad_column, bad_value, problem
    from landed.{{ source }} as landed
{%- endmacro %}

{# A long table's estimate and limits, which a row has only if it gives no reason in why_null. #}
{% macro estimate_unless_null(meaning='The measure, unscaled') -%}
case when why_null is null then estimate end as estimate,   -- {{ meaning }}
    case when why_null is null then ci_lower end as ci_lower,
    case when why_null is null then ci_upper end as ci_upper,
{%- endmacro %}

{# The ratio of the proportions x1 / n1 and x0 / n0. #}
{% macro proportion_ratio(x1, n1, x0, n0) -%}
(1e0 * {{ x1 }} * {{ n0 }} / nullif(1e0 * {{ x0 }} * {{ n1 }}, 0))
{%- endmacro %}

{# The variance of that ratio's logarithm. #}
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
