-- Every two-by-two table, from the files and from the cohort, in the usual letters: a cases among n1 exposed,
-- and c among n0 unexposed; b and d are the others. In a person-time table n1 and n0 are time.
-- stored: view
{% set parts = [
    ('staging.two_by_two', "null, null, null, design, stratum is not null, false"),
    ('intermediate.cohort_rate_tables', "outcome, exposed, unexposed, 'person-time', true, false"),
    ('intermediate.cohort_risk_tables', "outcome, exposed, unexposed, 'cohort', false, has_losses"),
] -%}
{{ skip_unless(has(parts[0][0]) or has(parts[1][0]), 'there is no two_by_two source, and no cohort with a reference') -}}
with tables (study, outcome, exposed, unexposed, design, is_stratified, has_losses, a, n1, c, n0) as (
    {% for table, described in parts if has(table) -%}
    select study, {{ described }}, exposed_cases, exposed_total, unexposed_cases, unexposed_total from {{ table }}
    {{ 'union all' if not loop.last }}
    {% endfor %}
)

select
    study,
    {% for name in ['outcome', 'exposed', 'unexposed'] %}cast({{ name }} as varchar) as {{ name }}, {% endfor %}
    design,
    is_stratified,
    has_losses,
    cast(a as double) as a,
    n1 - a as b,
    cast(c as double) as c,
    n0 - c as d,
    n1,
    n0,
    n1 + n0 as n
from tables
