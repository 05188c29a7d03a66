{# The product of (1 − events / at_risk) over a window. A logarithm cannot reach 0, so that case is looked for. #}
{% macro product_limit(events, at_risk, window) -%}
case
            when max(case when {{ events }} >= {{ at_risk }} and {{ events }} > 0 then 1 else 0 end) over {{ window }} = 1 then 0e0
            else exp(coalesce(sum(case when {{ events }} < {{ at_risk }} then ln(1 - {{ divide(events, at_risk) }}) end) over {{ window }}, 0))
        end
{%- endmacro %}

{# Greenwood's variance of ln(survival). #}
{% macro greenwood(events, at_risk, window) -%}
sum(case when {{ events }} < {{ at_risk }} then {{ divide(events, at_risk) }} / ({{ at_risk }} - {{ events }}) end) over {{ window }}
{%- endmacro %}

{# A limit of survival on the log-log scale: the lower for side 1, the upper for -1. There is none at 0 or 1. #}
{% macro log_log_limit(survival, variance, side) -%}
case when {{ survival }} > 0 and {{ survival }} < 1
        then power({{ survival }}, exp({{ side }} * {{ z }} * sqrt({{ variance }}) / -ln({{ survival }})))
    end
{%- endmacro %}
