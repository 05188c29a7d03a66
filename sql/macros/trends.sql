{# The percent change a year that a slope on the log scale stands for. NULL if it is too large to hold. #}
{% macro percent_change(slope) -%}
case when {{ slope }} < 700 then 100 * (exp({{ slope }}) - 1) end
{%- endmacro %}

{# The notes on a row of intermediate.trend_spans, as arguments of concat_ws. #}
{% macro span_notes(fewest_years, too_few) -%}
case when not populated then {{ note_text('no_population') }} end,
        case when populated and coalesce(years, 0) < {{ fewest_years }} then {{ literal(too_few) }} end,
        case when has_unknown_rate then {{ note_text('year_without_rate') }} end,
        case when has_zero_rate then {{ note_text('year_with_zero_rate') }} end
{%- endmacro %}

{# The notes on a fitted slope, which has a `margin`, a `t` and `beyond_chance`, beside its series' row of trend_spans. #}
{% macro slope_notes() -%}
case when slope is not null and t is null
            then {{ note_text('no_scatter') }} end,
        case when abs(slope) > margin and not beyond_chance
            then {{ note_text('little_scatter') }} end,
        case when slope is not null and lacks_many_ages then {{ note_text('trend_lacks_ages') }} end,
        {% if has_gaps %}case when slope is not null and has_gap then {{ note_text('gap_in_trend') }} end,{% endif %}
        case when slope + margin >= 700 then {{ note_text('limit_too_large') }} end
{%- endmacro %}
