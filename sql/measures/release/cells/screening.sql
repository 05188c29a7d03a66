-- The four counts of each study.
{% for count in declared('screening').declared.counts -%}
select {{ study_cell(count) }} as id, {{ count }} as count, 1 as cost from main.screening {{ 'union' if not loop.last }}
{% endfor %}
