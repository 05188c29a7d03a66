{# A limit of the proportion x / n, by [rates] proportion_interval. `side` is '-' for the lower and '+' for the
   upper. Needs 0 <= x <= n and n > 0. #}
{% macro proportion_limit(x, n, side) -%}
{% set p, method = divide(x, n), settings.rates.proportion_interval -%}
case
        when {{ x }} = {% if side == '-' %}0 then 0e0{% else %}{{ n }} then 1e0{% endif %}
        {% if method == 'wilson' -%}
        else ({{ x }} + power({{ z }}, 2) / 2 {{ side }} {{ z }} * sqrt({{ x }} * (1 - {{ p }}) + power({{ z }}, 2) / 4))
            / ({{ n }} + power({{ z }}, 2))
        {%- elif method == 'normal' -%}
        else greatest(0e0, least(1e0, {{ p }} {{ side }} {{ z }} * sqrt({{ p }} * (1 - {{ p }}) / nullif({{ n }}, 0))))
        {%- elif side == '-' -%}
        else beta_quantile({{ alpha }} / 2, {{ x }}, {{ n }} - {{ x }} + 1)
        {%- else -%}
        else beta_quantile(1 - {{ alpha }} / 2, {{ x }} + 1, {{ n }} - {{ x }})
        {%- endif %}
    end
{%- endmacro %}

{# The odds that a proportion stands for; NULL at 1. #}
{% macro odds_from(proportion) -%}
(({{ proportion }}) / nullif(1 - {{ proportion }}, 0))
{%- endmacro %}

{# A Wald limit of a ratio, from the variance of its logarithm. #}
{% macro log_limit(ratio, log_variance, side) -%}
({{ ratio }} * exp({{ side }}{{ z }} * sqrt({{ log_variance }})))
{%- endmacro %}

{# The variance of the logarithm of the proportion x / n. #}
{% macro log_proportion_variance(x, n) -%}
(1 / nullif({{ x }}, 0) - 1 / nullif({{ n }}, 0))
{%- endmacro %}
