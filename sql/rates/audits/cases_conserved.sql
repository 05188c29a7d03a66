-- The crude rates hold exactly the cases used, for each condition and year.
-- guards: crude_rates
with used as (
    select {{ 'condition' if has('intermediate.condition_codes') else full_name('condition') }} as condition, year, {{ as_count('sum("count")') }} as cases, count("count") < count(*) as has_masked
    {% if has('intermediate.condition_codes') -%}
    from intermediate.condition_cases where reported
    {%- else -%}
    from intermediate.case_cells where set_aside is null
    {%- endif %}
    group by 1, 2
),

tabled as (
    select condition, year, {{ in_totals('cases') }} as cases from crude_rates where years_pooled = 1 and {{ is_total(by) }}
)

select condition, year
from used
full join tabled using (condition, year)
where case
    when has_masked then tabled.cases is not null
    when tabled.cases is null then {{ literal(not absent_is_masked) }}
    else tabled.cases <> coalesce(used.cases, 0)
end
