-- Rejected rows that are few in all may still be much of one condition's or one place's year. Those whose year cannot be
-- read are set against all the years.
-- severity: warning
-- guards: intermediate.case_counts
{% set limit, place = thresholds.source_rejects, finest_place -%}
with cells as (
    select *, abs(coalesce("count", row_count)) as cases
    from intermediate.case_cells
    where coalesce(set_aside, 'rejected') = 'rejected' and exists (select 1 from intermediate.cases_tally where reason_key = 'rejected')
),

sums as (
    select
        cast(condition as varchar) as condition,
        year,
        {{ "coalesce(cast(%s as varchar), 'All')" % (place | string) if place else 'cast(null as varchar)' }} as label,
        case
            when grouping(year) = 1 then sum(case when set_aside = 'rejected' and year is null then cases end)
            when year is not null then sum(case when set_aside = 'rejected' then cases end)
        end as rejected,
        sum(case when set_aside is null then cases else 0 end) as counted
    from ({{ by_condition('cells') }}) as cells
    group by {{ totals_over(['condition'], cols('year', place)) }}
)

select
    'rejected-rows' as code, 'rejected-rows' as cause, condition, year,
    cast({{ literal(place | first | default(none)) }} as varchar) as by_column, label,
    concat('''', condition, '''', ' in ' || nullif(label, 'All')) as subject,
    concat('Rejected rows hold many of the cases of ''', condition, '''', ' in ' || nullif(label, 'All'), ' in ' || cast(year as varchar), '.') as message
from sums
where rejected > greatest({{ limit.few_cases }}, {{ limit.noted_share }} * counted) and condition in (select condition from sums where counted > 0)
    {% if place %}and (label = 'All' or label in (select {{ place }} from staging.population)){% endif %}
