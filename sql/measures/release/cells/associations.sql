-- The cases and people on each side of a study. The cohort's comparisons repeat the cells of its other tables.
{% for count in ['exposed_cases', 'unexposed_cases', 'exposed_total', 'unexposed_total'] -%}
select {{ study_cell(count) }} as id, {{ count }} as count, 1 as cost from main.associations where outcome is null {{ 'union' if not loop.last }}
{% endfor %}
