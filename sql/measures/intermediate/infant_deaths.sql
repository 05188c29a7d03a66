-- Deaths under one year of age. Every case of a condition that the config lists as deaths is one. For any other
-- condition a death_date tells who died, and when; without that column, every case is taken to be a death.
-- Without a date of birth, the age at death is the age at onset plus the whole years since.
-- An age band that runs past the first birthday leaves the count unknown.
-- grain: {{ cols('condition', 'year', 'years_pooled', *birth_dimensions) }}
-- records: no
{{ skip_unless(
    has('staging.births') and (given('cases', 'age') or given('cases', 'age_group') or given('cases', 'birth_date')),
    'there are no births, or the cases have no ages'
) -}}
{% set groups = cols(*birth_dimensions) -%}
with deaths as (
    select {{ cols('condition', groups) }}, year, age, age_to, "count"
    from intermediate.condition_cases
    where reported
    {% if given('cases', 'death_date') -%}
        and {{ is_death('condition') }}
    union all
    select
        {{ cols('condition', groups) }},
        years.year,
        coalesce(
            {{ age_on('birth_date', 'death_date') }},
            age + coalesce({{ age_on('event_date', 'death_date') }}, greatest(0, {{ year_of('death_date') }} - illnesses.year - 1))
        ) as age,
        case when birth_date is null then age_to end as age_to,
        people as "count"
    from intermediate.illnesses as illnesses
    join intermediate.years as years on years.year = {{ year_of('death_date') }} and death_date between first_day and last_day
    {%- endif %}
    {% if has('intermediate.absent_cells') -%}
    union all
    select {{ cols('condition', groups) }}, year, age, age_to, null from ({{ by_condition('intermediate.absent_cells') }}) as absent
    {%- endif %}
),

classed as (
    select
        *,
        case when age is null then 'unknown' when age > 0 then 'older' when age_to > 1 then 'wide' else 'infant' end as age_class
    from deaths
    where coalesce("count", 1) > 0
),

counted as (
    select {{ cols('condition', 'year', groups, 'age_class') }}, {{ total_count('"count"') }} as deaths
    from classed
    group by {{ cols('condition', 'year', groups, 'age_class') }}
)

{% call totals_and_pooled_years('counted', ['condition'], birth_dimensions) -%}
    {{ total_count("case age_class when 'infant' then deaths when 'wide' then null else 0 end") }} as deaths,
    bool_or(age_class = 'wide') as has_wide_band,
    bool_or(age_class = 'unknown') as has_unknown_age,
    bool_and(age_class = 'unknown') as every_age_unknown
{%- endcall %}
