-- The crude and the adjusted rate of any years, ages and groups.
{% call selecting_function('rates', 'Crude and adjusted rates for any years, ages and groups. Small counts are not protected.') -%}
{{ selection() }},

{{ as_steps('crude_rates') }}
select
    adjusted.condition,
    adjusted.year - adjusted.years_pooled + 1 as year_from,
    adjusted.year as year_to,
    {% if by %}{{ by.of('adjusted') }},{% endif %}
    crude.cases,
    crude.person_years,
    crude.rate as crude_rate,
    crude.ci_lower as crude_lower,
    crude.ci_upper as crude_upper,
    adjusted.standard,
    adjusted.rate as adjusted_rate,
    adjusted.se as adjusted_se,
    adjusted.ci_lower as adjusted_lower,
    adjusted.ci_upper as adjusted_upper,
    adjusted.note
from adjusted
join crude_rates as crude on {{ same('crude', 'adjusted', keys) }}
cross join checked
order by {{ keys.of('adjusted') }}
{%- endcall %}
