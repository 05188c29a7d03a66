-- Cases are not left out of the rates in ways that are easy to overlook.
-- severity: warning
select 'no-cases' as code, 'No case was counted. meta.attrition says what became of the rows.' as message
from (select count(*) as found from intermediate.cases_tally where reason_key = 'used') as counted
where found = 0
{% if given('cases', 'sex') and given('population', 'sex') -%}
union all
select 'sex-not-covered' as code, concat(
    'Many cases are of a sex that the population lacks, such as ''', min(sex), ''': ', sum(cases),
    '. They count in the totals, against people of the other sexes. If the files spell it differently, match them with `values`.'
) as message
from (
    select sex, {{ cases_in_cells() }} as cases, sum({{ cases_in_cells() }}) over () as all_cases
    from intermediate.case_cells where set_aside is null group by sex
) as sexes
where sex <> 'Unknown' and sex not in (select sex from staging.population)
having sum(cases) > {{ thresholds.unknowns.sex_share }} * max(all_cases)
{%- endif %}
{% if absent_is_masked -%}
union all
select 'suppressed-rows-omitted' as code, concat(
    'The WONDER export leaves out suppressed rows, so absent cells are unknown and totals that contain them are NULL. ',
    'Totals over a column that is not in `by` may still be too low. Export with Show Suppressed Values to be sure.'
) as message
{%- endif %}
{% for name in lacking_by -%}
union all
select 'missing-column' as code, {{ literal('The cases have no %s column, so their rates are only for the total over it.' % name) }} as message
{% endfor -%}
{% if given('population', 'area') and 'area' not in by and not given('cases', 'area') and settings.rates.by is none -%}
union all
select 'areas-pooled' as code, 'The cases have no area, so they are set against the population of all the areas together.' as message
from staging.population
having count(distinct area) > 1
{%- endif %}
