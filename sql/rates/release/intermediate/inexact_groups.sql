-- The groups whose adjusted rate (`own`) or whose comparator (`reference`) rests on a hidden count by age.
{% set period = cols('condition', 'year', 'years_pooled') -%}
select {{ case_cell() }} as id, 'own' as rests_on from intermediate.hidden_ages where youngest_hidden is not null
{% if settings.rates.adjust_for_sex -%}
union
select {{ case_cell(rolled_up='sex') }}, 'own' from {{ 'intermediate.hidden_ages' if 'sex' in by else 'main.crude_rates' }}
{% endif -%}
{% if has('facts.comparators') -%}
-- A total's expected count adds up those of its parts.
union
select {{ case_cell() }}, 'reference'
from (
    select {{ with_totals(cols(period, comparator), by.without(comparator)) }}
    from (select distinct {{ period }}, comparator_id from intermediate.hidden_ages join facts.comparator_parts using ({{ by }}))
    join facts.comparators using (comparator_id)
    group by {{ totals_over(cols(period, comparator), dimensions | rejectattr(0, 'in', comparator) | list) }}
)
{%- endif %}
