-- The key of each count of cases: by age band, of all ages, and of the deaths that lose years of life.
-- records: no
{{ skip_unless(perturbs(), 'counts are not perturbed') -}}
{% set group = cols('condition', 'year', by) -%}
with by_age as (
    select {{ group.of('cases') }}, bands.age_from, coalesce(cast(bands.age_group as varchar), 'Unknown') as age_group, {{ count_and_key() }}
    from (select * from intermediate.condition_cases where reported) as cases
    cross join intermediate.age_range
    left join (select age as whole_age, cut_age from intermediate.ages) as ages on whole_age = cases.age
    left join (select condition as its_condition, cut_age, age_from, age_group from facts.bands) as bands
        on its_condition = cases.condition and bands.cut_age = case when has_ages then ages.cut_age else 0 end
    group by {{ group.of('cases') }}, bands.age_from, bands.age_group
),

finest as (
    select {{ group }}, age_group, cases, case_key from by_age
    {% for label, test in [('All', 'true'), ('early', '%s and age_from < %d' % (is_death('condition'), settings.measures.years_lost_before))] -%}
    union all
    select {{ group }}, {{ literal(label) }}, sum(cases), sum(case_key) from by_age where {{ test }} group by {{ group }}
    {% endfor %}
)

{% call totals_and_pooled_years('finest', ['condition', 'age_group']) %}sum(cases) as cases, sum(case_key) as case_key{% endcall %}
having age_group = 'All' or {{ could_be_printed('sum(cases)') }}
