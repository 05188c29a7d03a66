{# A number from the settings, for a header: 100,000. #}
{% macro thousands(number) %}{{ '{:,.10g}'.format(number | float) }}{% endmacro %}

{# 1 day, or 1,000 days. #}
{% macro in_days(number) %}{{ thousands(number) }} day{{ 's' if number != 1 }}{% endmacro %}

{# [rates] confidence as 95%. #}
{% macro confidence_level() %}{{ '%g' % (100 * settings.rates.confidence) }}%{% endmacro %}

{# The method behind a setting's name for confidence limits, in the words of the report. #}
{% macro interval_method(name) -%}
{{ {
    'fay-feuer': "Fay and Feuer's gamma method",
    'tiwari': "Tiwari's modification of the gamma method",
    'dobson': "Dobson's method",
    'normal': 'the normal approximation',
    'exact': 'the exact method',
    'wilson': "Wilson's score method",
}[name] }}
{%- endmacro %}

{# SQL that writes a share as 12.3%. One that would round to 0.0% but is not zero reads under 0.1%. #}
{% macro percent(share) -%}
case
    when {{ share }} > 0 and {{ share }} < 0.0005 then 'under 0.1%'
    else concat(cast(cast(100 * {{ share }} as decimal(9, 1)) as varchar), '%')
end
{%- endmacro %}
