-- Cases and person-years in the finest cells, zeros included. There are no totals and no pooled years, so the rows can be added up.
-- Every rate is made from these. A masked count or an unknown population is NULL, and so is every sum that contains it.
-- grain: {{ cols('condition', 'year', stratum_by, 'age_from') }}
{% set labels %}{% for name in stratum_by %}groups.{{ ident(name) }}, {% endfor %}{% endset -%}
with people as (
    select people.* {% if stratum_by %}exclude ({{ stratum_by }}){% endif %}, {{ labels }}people.sex as own_sex
    from facts.people as people
    {% if stratum_by -%}
    join facts.groups as groups on true{% for name in stratum_by %} and groups.{{ ident(name) }} = {{ label_for_cases(name, 'people') }}{% endfor %}
    {%- endif %}
),

cells as (
    select bands.condition, year, {{ cols(stratum_by, 'age_from') }},
        cast(0 as bigint) as cases, person_years, {{ 'years_in_gaps, ' if has_gaps }}true as populated, carried
    from people
    join facts.bands as bands on bands.cut_age = people.cut_age and coalesce(bands.only_sex, own_sex) = own_sex
    union all
    select conditions.condition, cast(year as integer), {{ labels }}bands.age_from, cases, 0e0, {{ '0e0, ' if has_gaps }}false, false
    from intermediate.case_counts as counts
    join facts.conditions as conditions on conditions.condition = counts.condition
    {% if stratum_by %}join facts.groups as groups on {{ same('groups', 'counts', stratum_by) }}{% endif %}
    left join facts.bands as bands on bands.condition = conditions.condition and bands.cut_age = counts.cut_age
    where year in (select year from facts.periods)
)

select
    {{ cols('condition', 'year', stratum_by, 'age_from') }},
    {{ total_count('cases') }} as cases,    -- Cases; NULL if a count is masked
    case when bool_or(populated) then {{ total('person_years') }} end
        as person_years,                    -- Mid-year population times the share of the year covered; NULL if it is not known
    {% if has_gaps %}sum(years_in_gaps) as years_in_gaps,{% endif %}
    bool_or(populated) as populated,        -- False if the population has no such stratum, as for unknown age
    bool_or(carried) as carried
from cells
group by {{ cols('condition', 'year', stratum_by, 'age_from') }}
