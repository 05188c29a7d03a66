{# For a message or a method: the baseline's years. #}
{% macro excess_years() %}{{ settings.rates.span_label(settings.measures.excess_baseline or ()) }}{% endmacro %}
