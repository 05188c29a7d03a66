-- In a table of counts, no sex or age band of one place lacks its rows for a year while the rest of the place goes on. It should have
-- its least share of the place's cases in any other year. It must have rows in at least two, and in most.
-- severity: warning
-- guards: intermediate.group_totals
{% set place = finest_place -%}
{{ skip_unless(place and given('cases', 'count'), 'there are no counts by place') -}}
{% set limit = thresholds.absent_cases -%}
with parts as (
    {% for name, words in [('sex', 'sex '), ('cut_age', 'the age band from ')] -%}
    select condition, cast({{ place }} as varchar) as label, year, {{ literal(name) }} as kind, {{ literal(words) }} || cast({{ name }} as varchar) as part,
        sum(cases) as cases, sum(sum(cases)) over (partition by condition, {{ place }}, year) as place_cases
    from intermediate.case_counts
    where cast({{ name }} as varchar) <> 'Unknown' and cast({{ place }} as varchar) <> 'Unknown'
    group by condition, {{ place }}, year, {{ name }}
    {{ 'union all' if loop.first }}
    {% endfor %}
),

usual as (
    select condition, label, kind, part, min(cases / nullif(place_cases - cases, 0)) as per_other_case, count(*) as years_present
    from parts
    group by condition, label, kind, part
    having count(*) >= {{ limit.established_years }} and min(cases) >= {{ limit.expected_in_place }}
),

place_years as (
    select condition, label, kind, year, max(place_cases) as place_cases, count(*) over (partition by condition, label, kind) as all_years
    from parts
    group by condition, label, kind, year
)

select 'absent-cases' as code, case kind when 'sex' then 'groups' else 'ages' end as cause, concat(part, ' in ', label) as subject,
    condition, year, {{ literal(place[0]) }} as by_column, label, concat(
    'No cases of ''', condition, ''' for ', part, ' in ', label, ' in ', year, ', though its other years suggest at least ',
    cast(round(per_other_case * place_cases) as bigint), '. Add the rows, with 0 if there were none. Give a time without reports as `gaps` under [cases].'
) as message
from usual
join place_years using (condition, label, kind)
left join (select condition, label, part, year, true as is_present from parts) as present using (condition, label, part, year)
where is_present is null and 2 * years_present > all_years and per_other_case * place_cases >= {{ limit.expected_in_place }}
