-- Cases expected at the reference group's rates, worked out by age and every other `by` column and then summed.
-- The reference's rates are scaled up for its cases of unknown age or sex, so that its own SMR is 1.
-- Its cases that are unknown in the compared column are left out, as they are from every group.
-- grain: {{ keys }}
{{ skip_unless(settings.rates.reference != 'reference_rates', 'the SMR uses reference_rates') -}}
{% set period, band = cols('condition', 'year', 'years_pooled'), ['age_from'] if by_band is defined else [] -%}
{% set others, other_dimensions = by.without(comparator), dimensions | rejectattr(0, 'in', comparator) | list -%}
with reference as (
    select {{ period }}, comparator_id, coalesce(age_from, -1) as age_key, {{ comparator_sums() }}
    from {{ 'printed_strata' if from_printed is defined else 'intermediate.group_strata' }} as strata
    {{ join_comparator_parts('strata') }}
    group by {{ period }}, comparator_id, age_from
),

cells as (
    select
        {{ cols(keys, 'age_from').of('strata') }},
        case when strata.person_years = 0 then 0 else strata.person_years * (reference.cases / nullif(reference.person_years, 0)) end as expected
    from intermediate.group_strata as strata
    join facts.comparators as groups on {{ same('groups', 'strata', by) }}
    left join reference
        on {{ same('reference', 'strata', period) }} and reference.age_key = strata.age_from and reference.comparator_id = groups.comparator_id
    where true{% for name in others %} and strata.{{ ident(name) }} <> 'All'{% endfor %}
),

sums as (
    select {{ with_totals(cols(period, band, comparator), others) }}, {{ total('expected') }} as expected
    from cells
    group by {{ totals_over(cols(period, band, comparator), other_dimensions) }}
),

-- What the reference expects of itself: its cases in the strata that have people.
own as (
    select {{ with_totals(cols(period, comparator, 'known_in'), others) }},
        {{ total('case when person_years = 0 then 0 when person_years > 0 then cases end') }} as expected
    from reference
    join facts.comparator_parts as whole on whole.comparator_id = reference.comparator_id and part_sign = 1
    where true{% for name in others %} and {{ ident(name) }} <> 'All'{% endfor %}
    group by {{ totals_over(cols(period, comparator, 'known_in'), other_dimensions) }}
),

totals as (
    select {{ period }}, comparator_id, {{ total_count('cases') }} as cases, {{ total('person_years') }} as person_years
    from reference
    group by {{ period }}, comparator_id
)

select
    {{ cols(keys, band).of('sums') }},
    sums.expected * case when totals.cases = 0 then 1 else totals.cases / nullif(own.expected, 0) end as expected,
    totals.cases / nullif(totals.person_years, 0) as reference_crude_rate
from sums
join facts.comparators as groups on {{ same('groups', 'sums', by) }}
join facts.comparator_parts as whole on whole.comparator_id = groups.comparator_id and part_sign = 1
left join own on {{ same('own', 'sums', period) }} and {{ same('own', 'whole', by, 'known_in') }}
left join totals on {{ same('totals', 'sums', period) }} and totals.comparator_id = groups.comparator_id
