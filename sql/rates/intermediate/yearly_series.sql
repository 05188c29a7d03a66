-- Cases and person-years by year, for the checks on plausibility: in all, for each label of each `by` column, and for each age band.
-- There is a series for each condition, and one with no condition for the whole feed.
-- grain: condition, by_column, label, year
{# A row's figures. has_zero_rows says whether the files state a zero for it, which a list of cases cannot. #}
{% macro _figures(columns=[], also='') -%}
cases, person_years, {{ years_with_gaps() }} as whole_years, share_covered, {% if given('cases', 'count') -%}
exists (select 1 from intermediate.case_counts as given where given.cases = 0 and {{ same('given', 'totals', 'condition', 'year', columns) }} {{ also }})
{%- else %}false{% endif %} as has_zero_rows
{%- endmacro -%}
with groups as (
    select condition, year, '' as by_column, '' as label, cast(null as integer) as age_from, {{ _figures() }}
    from intermediate.group_totals as totals
    where years_pooled = 1 and {{ is_total(by, 'totals') }}
    {% for level in by_levels -%}
    union all
    select condition, year, {{ literal(level.name) }}, {{ ident(level.name) }}, null, {{ _figures([level.name]) }}
    from intermediate.group_totals as totals
    where years_pooled = 1 and populated and {{ ident(level.name) }} <> 'All' and {{ is_total(by.without(level.down_to)) }}
    {% endfor %}
    union all
    select condition, year, 'age', concat('the age band from ', age_from), age_from, {{ _figures(also='and given.cut_age = totals.age_from') }}
    from intermediate.group_strata as totals
    where years_pooled = 1 and populated and {{ is_total(by, 'totals') }} and {{ cases_have_ages() }}
),

conditions as (
    select condition, year, by_column, label, max(age_from) as age_from, {{ total_count('cases') }} as cases, {{ total('person_years') }} as person_years,
        {{ total('whole_years') }} as whole_years, max(share_covered) as share_covered, bool_or(has_zero_rows) as has_zero_rows
    from groups
    group by condition, year, by_column, label
)

select * from conditions
union all
select
    cast(null as varchar) as condition, year, by_column, label, max(age_from) as age_from,
    -- Conditions that can share cases are not added up.
    case when count(cases) = count(*) then cast({{ 'max' if has('intermediate.condition_codes') else 'sum' }}(cases) as bigint) end as cases,
    max(person_years) as person_years, max(whole_years) as whole_years, max(share_covered) as share_covered, bool_or(has_zero_rows) as has_zero_rows
from conditions
group by year, by_column, label
