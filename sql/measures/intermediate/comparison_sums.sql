-- Each comparison's strata collapsed to one table, beside the Mantel–Haenszel sums over them. A ratio is
-- top / bottom, and the variance of its logarithm is spread / (top × bottom) for risks and rates (Greenland and
-- Robins). For odds it is that of Robins, Breslow and Greenland. An empty stratum adds nothing.
-- grain: study, outcome, exposed, design
{% set comparison = cols('study', 'outcome', 'exposed', 'unexposed', 'design', 'is_stratified', 'has_losses') -%}
with terms as (
    select
        *,
        {{ divide('a * d', 'n') }} as r,
        {{ divide('b * c', 'n') }} as s,
        {{ divide('a + d', 'n') }} as p,
        {{ divide('b + c', 'n') }} as q
    from intermediate.comparison_strata
)

select
    {{ comparison }},
    {% for cell in ['a', 'b', 'c', 'd', 'n1', 'n0', 'n'] -%}
    {{ total(cell) }} as {{ cell }},
    {% endfor -%}
    coalesce(sum(r), 0) as odds_top,
    coalesce(sum(s), 0) as odds_bottom,
    {{ divide('sum(p * r)', '2 * sum(r) * sum(r)') }}
        + {{ divide('sum(p * s + q * r)', '2 * sum(r) * sum(s)') }}
        + {{ divide('sum(q * s)', '2 * sum(s) * sum(s)') }} as odds_mh_variance,
    coalesce(sum({{ divide('a * n0', 'n') }}), 0) as top,
    coalesce(sum({{ divide('c * n1', 'n') }}), 0) as bottom,
    sum({{ divide("(a + c) * n1 * n0 - case when design = 'cohort' then a * c * n else 0 end", 'n * n') }}) as spread
from terms
group by {{ comparison }}
