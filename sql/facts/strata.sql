-- Cases and person-years in the finest cells, zeros included. There are no totals and no pooled years, so the rows can be added up.
-- Every rate is made from these. A masked count or an unknown population is NULL, and so is every sum that contains it.
-- grain: {{ cols('condition', 'year', stratum_by, 'age_from') }}
{% set labels %}{% for name in stratum_by %}groups.{{ ident(name) }}, {% endfor %}{% endset -%}
{# Adding up a large table is slow, so it is spared where each cell can have only one row. -#}
{% set is_divided = 'sex' not in stratum_by and given('cases', 'sex')
    or has('intermediate.condition_codes') or has('intermediate.repeat_episodes') or absent_is_masked or unpooled_reference -%}
-- Most conditions have the same bands, whose people are added up once.
with people as (
    select bands.only_sex, bands.age_from, bands.age_to, {{ labels }}year, {{ total('person_years') }} as person_years,
        {{ 'sum(years_in_gaps) as years_in_gaps, ' if has_gaps }}bool_or(carried) as carried
    from facts.people as people
    join (select distinct only_sex, cut_age, age_from, age_to from facts.bands) as bands
        on bands.cut_age = people.cut_age and coalesce(bands.only_sex, people.sex) = people.sex
    {% if stratum_by -%}
    join facts.groups as groups on true{% for name in stratum_by %} and groups.{{ ident(name) }} = {{ label_for_cases(name, 'people') }}{% endfor %}
    {%- endif %}
    group by bands.only_sex, bands.age_from, bands.age_to, {{ labels }}year
),

at_risk as (
    select bands.condition, people.*, true as populated
    from people
    join facts.bands as bands
        on bands.cut_age = people.age_from and bands.age_to = people.age_to and coalesce(bands.only_sex, '') = coalesce(people.only_sex, '')
),

counts as (
    select conditions.condition, cast(year as integer) as year, {{ labels }}coalesce(bands.age_from, -1) as age_from,
        {{ total_count('cases') if is_divided else 'cases' }} as cases, true as is_counted
    from intermediate.case_counts as counts
    join facts.conditions as conditions on conditions.condition = counts.condition
    {% if stratum_by %}join facts.groups as groups on {{ same('groups', 'counts', stratum_by) }}{% endif %}
    left join facts.bands as bands on bands.condition = conditions.condition and bands.cut_age = counts.cut_age
    {% if is_divided %}group by conditions.condition, year, {{ labels }}bands.age_from{% endif %}
)

select
    condition,
    year,
    {% for name in stratum_by %}{{ ident(name) }},  -- The stratum's {{ name }}
    {% endfor -%}
    nullif(age_from, -1) as age_from,
    case when is_counted then cases else 0 end as cases,    -- Cases; NULL if a count is masked
    person_years,                               -- Mid-year population times the share of the year covered; NULL if it is not known
    {% if has_gaps %}coalesce(years_in_gaps, 0) as years_in_gaps,{% endif %}
    coalesce(populated, false) as populated,    -- False if the population has no such stratum, as for unknown age
    coalesce(carried, false) as carried
from at_risk
full join counts using ({{ cols('condition', 'year', stratum_by, 'age_from') }})
