-- Person-years by year, finest group, sex and age: the mid-year population times the share of the year that the dataset
-- covers there. They are the same for all of the dataset's conditions.
-- grain: year, {{ cols(by, 'sex') }}, cut_age
{{ skip_unless(has('staging.cases'), 'there are no cases') -}}
{% set group = cols(by, 'sex') -%}
with people as (
    select year, {{ group }}, cut_age, {{ total('population') }} as population, bool_or(coalesce(method = 'carried', false)) as carried
    from intermediate.midyear_population
    group by year, {{ group }}, cut_age
)

select
    people.year,
    {% for name in group %}people.{{ ident(name) }},    -- The people's {{ name }}
    {% endfor -%}
    cut_age,    -- First age of a band, or of the part of one that a condition is limited to
    {{ covered_time('population', 'coalesce(share_reported, share_covered)' if has_gaps else 'share_covered') }}
        as person_years,
    {% if has_gaps -%}
    case when share_reported < share_covered then coalesce(population * (share_covered - share_reported), 0) else 0 end as years_in_gaps,
    {% endif -%}
    carried
from people
join facts.periods as periods on periods.year = people.year
{% if has_gaps %}left join intermediate.gap_shares as gapped on {{ same('gapped', 'people', 'year', by) }}{% endif %}
