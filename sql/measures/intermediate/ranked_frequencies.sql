-- Each value of the cases and of the cohort, with the ranks that it takes up, beside its distribution's size and mean.
-- A missing value has no weight. A `by` column that one of the two lacks reads All. Those columns are numbered, so that
-- a covariate may be called weight or mode.
-- datasets: together
{% set group = cols('variable', 'condition', 'year', summary_groups.values()) -%}
{% set parts = [
    ('intermediate.case_frequencies', 'condition, year', cols(*summary_dimensions)),
    ('intermediate.cohort_frequencies', 'cast(null as varchar) as condition, cast(null as integer) as year', cohort.fixed),
] -%}
{{ skip_unless(has(parts[0][0]) or has(parts[1][0]), 'there is no cohort, and no case has an exact age or a report date') -}}
with frequencies as (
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
),

weighed as (
    select *, case when observed is null then 0 else coalesce(value_count, 0) end as weight from frequencies
)

select
    *,
    sum(weight) over (partition by {{ group }} order by observed nulls last rows unbounded preceding) as last_rank,
    cast(sum(weight) over distribution as double) as n,
    max(weight) over distribution as most,
    sum(weight * observed) over distribution / nullif(sum(weight) over distribution, 0) as mean,
    sum(case when observed is null then value_count else 0 end) over distribution > 0 as has_missing,
    count(value_count) over distribution < count(*) over distribution as has_masked
from weighed
window distribution as (partition by {{ group }})
