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

{# The decimals that give a value so many significant figures, and never less than a whole number. #}
{% macro places_for_figures(value, figures) -%}
cast(greatest(0, {{ figures - 1 }} - floor(log10(nullif(abs({{ value }}), 0)))) as integer)
{%- endmacro %}

{# A shown value whose scale is not known. #}
{% macro as_figures(value, test='suppression is null', figures=3) -%}
{{ shown('round(%s, %s)' % (value, places_for_figures(value, figures)), test) }}
{%- endmacro %}

{# A shown p-value, to four decimals and never 0. #}
{% macro as_p_value(value, test='suppression is null') -%}
case when {{ test }} and {{ value }} is not null then greatest(round({{ value }}, 4), 1e-4) end
{%- endmacro %}

{# A value rounded as the header's `estimates` line says. #}
{% macro as_declared(value, rounding, test='true', figures=3) -%}
{% set kinds = {'rate': as_rate, 'ratio': as_ratio, 'proportion': as_proportion, 'p_value': as_p_value, 'unrounded': shown} -%}
{% if rounding == 'figures' %}{{ as_figures(value, test, figures) }}
{%- elif rounding == 'one_decimal' %}{{ shown('round(%s, 1)' % value, test) }}
{%- else -%}
{{ refuse_unless(rounding in kinds, "'as %s' is no rounding. Choose figures, one_decimal, %s." % (rounding, kinds | join(', '))) -}}
{{ kinds[rounding](value, test) }}
{%- endif %}
{%- endmacro %}

{# What the last digit of such a value is worth. #}
{% macro last_digit(value, rounding, figures=3) -%}
{% set places = {'rate': 1, 'ratio': 2, 'proportion': 3}.get(rounding) -%}
power(10, -({{ places_for(value, places) if places else 1 if rounding == 'one_decimal' else places_for_figures(value, figures) }}))
{%- endmacro %}
