-- Cases expected at the rates of the reference_rates source: each year's person-years by age and sex times that
-- year's rate. The reference has a crude rate only if it gives counts and populations.
-- grain: {{ keys }}
{% set period = cols('condition', 'year', 'years_pooled') -%}
{% set band = ['age_from'] if by_band is defined else [] -%}
with cells as (
    select
        {{ cols('condition', 'age_from').of('bands') }},
        {{ cols('year', by).of('people') }},
        case when people.person_years = 0 then 0 else people.person_years * rates.rate end as expected
    from facts.people as people
    join facts.bands as bands on bands.cut_age = people.cut_age and coalesce(bands.only_sex, people.sex) = people.sex
    left join facts.reference_rates as rates
        on rates.condition = bands.condition and {{ same('rates', 'people', 'year', 'sex') }}
        and rates.age_from = bands.{{ 'cut_age' if unpooled_reference else 'age_from' }}
),

sums as (
    {% call totals_and_pooled_years('cells', ['condition'] + band) %}{{ total('expected') }} as expected{% endcall %}
),

reference_totals as (
    select
        conditions.condition,
        windows.year,
        windows.years_pooled,
        sexes.sex,
        {{ total('rates."count"') }} / nullif({{ total('rates.population') }}, 0) as crude_rate
    from facts.conditions as conditions
    cross join facts.windows as windows
    cross join (select 'All' as sex union select sex from staging.population) as sexes
    join ({{ reference_rates_for('facts.conditions', 'condition') }}) as rates
        on rates.condition = conditions.condition
        and (rates.sex is null or coalesce(conditions.sex, nullif(sexes.sex, 'All'), rates.sex) = rates.sex)
        and rates.year_from <= windows.member_year and windows.member_year < rates.year_to
        and rates.age_from < conditions.age_to and conditions.age_from < rates.age_to
    group by conditions.condition, windows.year, windows.years_pooled, sexes.sex
)

select {{ cols(keys, band).of('sums') }}, sums.expected, reference.crude_rate as reference_crude_rate
from sums
left join reference_totals as reference
    on {{ same('reference', 'sums', period) }} and reference.sex = {{ 'sums.sex' if 'sex' in by else "'All'" }}
