{# A count as it is printed. One above zero is never rounded down to zero. #}
{% macro printed(count) -%}
{% if rounds() -%}
cast(case when {{ count }} > 0 then greatest(5, 5 * round({{ count }} / 5)) else {{ count }} end as bigint)
{%- else %}{{ count }}{% endif %}
{%- endmacro %}

{# The printed count over the true one: what a measure in proportion to the count is multiplied by. #}
{% macro rounding_factor(count) -%}
{% if rounds() %}coalesce({{ divide(printed(count), count) }}, 1){% else %}1{% endif %}
{%- endmacro %}

{# A value in the rows that pass `test`, and NULL in the others. #}
{% macro shown(value, test='suppression is null') -%}
{% if test == 'true' %}{{ value }}{% else %}case when {{ test }} then {{ value }} end{% endif %}
{%- endmacro %}

{# The decimals that show `value` to `places`, or to two significant figures if that takes more. #}
{% macro places_for(value, places) -%}
case
    when abs({{ value }}) >= {{ 10 ** (1 - places) }} or {{ value }} = 0 then {{ places }}
    else cast(1 - floor(log10(abs({{ value }}))) as integer)
end
{%- endmacro %}

{# A shown value, rounded to those decimals. #}
{% macro to_places(value, places, test='suppression is null') -%}
{% set rounded -%}
{# A constant number of decimals is several times quicker. -#}
case when abs({{ value }}) >= {{ 10 ** (1 - places) }} then round({{ value }}, {{ places }}) else round({{ value }}, {{ places_for(value, places) }}) end
{%- endset -%}
{{ shown(rounded, test) }}
{%- endmacro %}

{# A shown rate, to one decimal. #}
{% macro as_rate(value, test='suppression is null') %}{{ to_places(value, 1, test) }}{% endmacro %}
{# A shown ratio, to two. #}
{% macro as_ratio(value, test='suppression is null') %}{{ to_places(value, 2, test) }}{% endmacro %}
{# A shown proportion, to three. #}
{% macro as_proportion(value, test='suppression is null') %}{{ to_places(value, 3, test) }}{% endmacro %}

{# Significant figures, and never less than a whole number, for a value whose scale is not known. #}
{% macro as_figures(value, test='suppression is null', figures=3) -%}
{{ shown('round(' ~ value ~ ', cast(greatest(0, ' ~ (figures - 1) ~ ' - floor(log10(nullif(abs(' ~ value ~ '), 0)))) as integer))', test) }}
{%- endmacro %}

{# 1, 2 or 5 times a power of ten, just under a standard error. Rounding to it hides a case or so, and costs a reader little. #}
{% macro step_for(se) -%}
list_max(list_filter(
        list_transform([1, 2, 5], lambda size: size * power(10, floor(log10(nullif({{ se }}, 0))))), lambda size: size <= {{ se }} * 1.000001
    ))
{%- endmacro %}

{# A shown p-value, to four decimals and never 0. #}
{% macro as_p_value(value, test='suppression is null') -%}
case when {{ test }} and {{ value }} is not null then greatest(round({{ value }}, 4), 1e-4) end
{%- endmacro %}
