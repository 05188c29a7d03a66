{# The percent change a year that a slope on the log scale stands for. NULL if it is too large to hold. #}
{% macro percent_change(slope) -%}
case when {{ slope }} < 700 then 100 * (exp({{ slope }}) - 1) end
{%- endmacro %}

{# The notes on a row of intermediate.trend_spans, as arguments of concat_ws. #}
{% macro span_notes(fewest_years, too_few) -%}
case when not populated then 'no population for this group' end,
        case when populated and coalesce(years, 0) < {{ fewest_years }} then {{ literal(too_few) }} end,
        case when has_unknown_rate then 'a year has no adjusted rate' end,
        case when has_zero_rate then 'a year has a rate of zero, which has no logarithm' end
{%- endmacro %}

{# The notes on a fitted slope, which has a `margin`, a `t` and `beyond_chance`, beside its series' row of trend_spans. #}
{% macro slope_notes() -%}
case when slope is not null and t is null
            then 'the rates lie exactly on the line, so there is no scatter to test against' end,
        case when abs(slope) > margin and not beyond_chance
            then 'the years scatter less than chance would have them, so the limits are too narrow' end,
        case when slope is not null and lacks_many_ages then 'in some years many cases are of unknown age, which can bias the trend' end,
        case when slope is not null and has_gap then 'reports are missing for part of some years, which can bias the trend' end,
        case when slope + margin >= 700 then 'the upper limit is too large to hold' end
{%- endmacro %}
