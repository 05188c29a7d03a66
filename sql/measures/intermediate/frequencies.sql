-- The frequencies of the cases and of the cohort in one shape. A column that one of them lacks reads All.
-- The `by` columns are numbered, so that a covariate may be called weight or mode.
-- stored: view
-- datasets: together
{% set parts = [
    ('intermediate.case_frequencies', 'condition, year', cols(*summary_dimensions)),
    ('intermediate.cohort_frequencies', 'cast(null as varchar) as condition, cast(null as integer) as year', cohort.fixed),
] -%}
{{ skip_unless(has(parts[0][0]) or has(parts[1][0]), 'there is no cohort, and no case has an exact age or a report date') -}}
{% for table, period, present in parts if has(table) -%}
select
    variable,
    {{ period }},
    {% for name, numbered in summary_groups.items() %}{{ ident(name) if name in present else "'All'" }} as {{ numbered }}, {% endfor %}
    observed,
    value_count
from {{ table }}
where coalesce(value_count, 1) > 0
{{ 'union all' if not loop.last }}
{% endfor %}
