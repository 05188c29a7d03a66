{# A group's deaths before years_lost_before. #}
{% macro early_deaths_cell() %}{{ case_cell("'before years_lost_before'") }}{% endmacro %}
