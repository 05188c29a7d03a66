-- Every two-by-two table, from the files and from the cohort, in the usual letters: a cases among n1 exposed,
-- and c among n0 unexposed; b and d are the others. In a person-time table n1 and n0 are time.
-- Each comparison's strata are collapsed to one table, beside the Mantel–Haenszel sums over them. A ratio is
-- numerator / denominator, and the variance of its logarithm is variance_sum / (numerator × denominator) for risks
-- and rates (Greenland and Robins). For odds it is that of Robins, Breslow and Greenland. An empty stratum adds nothing.
-- grain: study, outcome, exposed, design
{% set comparison = cols('study', 'outcome', 'exposed', 'unexposed', 'design', 'is_stratified', 'has_losses') -%}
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
),

strata as (
    select
        {% for name in ['outcome', 'exposed', 'unexposed'] %}cast({{ name }} as varchar) as {{ name }}, {% endfor %}
        {{ comparison.without('outcome', 'exposed', 'unexposed') }},
        cast(a as double) as a, n1 - a as b, n1,
        cast(c as double) as c, n0 - c as d, n0,
        n1 + n0 as n
    from tables
),

terms as (
    select
        *,
        a * d / nullif(n, 0) as r,
        b * c / nullif(n, 0) as s,
        (a + d) / nullif(n, 0) as p,
        (b + c) / nullif(n, 0) as q
    from strata
)

select
    {{ comparison }},
    {% for cell in ['a', 'b', 'c', 'd', 'n1', 'n0', 'n'] -%}
    {{ total(cell) }} as {{ cell }},
    {% endfor -%}
    coalesce(sum(r), 0) as odds_numerator,
    coalesce(sum(s), 0) as odds_denominator,
    sum(p * r) / nullif(2 * sum(r) * sum(r), 0)
        + sum(p * s + q * r) / nullif(2 * sum(r) * sum(s), 0)
        + sum(q * s) / nullif(2 * sum(s) * sum(s), 0) as odds_mh_variance,
    coalesce(sum(a * n0 / nullif(n, 0)), 0) as numerator,
    coalesce(sum(c * n1 / nullif(n, 0)), 0) as denominator,
    sum(((a + c) * n1 * n0 - case when design = 'cohort' then a * c * n else 0 end) / nullif(n * n, 0)) as variance_sum
from terms
group by {{ comparison }}
