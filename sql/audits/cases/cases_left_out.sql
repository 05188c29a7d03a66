-- Cases are not left out of the rates in ways that are easy to overlook.
-- severity: warning
select 'ages-not-covered' as code, concat(
    'Case rows outside the ages that the population and age_breaks cover are left out of every rate: ', row_count, '.'
) as message
from intermediate.cases_tally
where reason = 'outside the ages covered'
union all
select 'no-cases' as code, 'No case was counted. meta.attrition says what became of the rows.' as message
from (select count(*) as found from intermediate.cases_tally where reason = 'used') as counted
where found = 0
{% if 'sex' in by -%}
union all
select 'sex-not-covered' as code, concat(
    'Many cases are of a sex that the population lacks, such as ''', min(sex), ''', so they have no rate by sex. ',
    'If the files spell it differently, match them with `values`.'
) as message
from intermediate.case_cells
where set_aside is null and sex <> 'Unknown' and sex not in (select sex from staging.population)
having sum(row_count) > 0.2 * (select max(row_count) from intermediate.cases_tally where reason = 'used')
{%- endif %}
{% if absent_is_hidden -%}
union all
select 'suppressed-rows-omitted' as code, concat(
    'The WONDER export leaves out suppressed rows, so absent cells are unknown and totals that contain them are NULL. ',
    'Totals over a column that is not in `by` may still be too low. Export with Show Suppressed Values to be sure.'
) as message
{%- endif %}
{% if given('population', 'area') and 'area' not in by and not given('cases', 'area') and settings.rates.by is none -%}
union all
select 'areas-pooled' as code, 'The cases have no area, so they are set against the population of all the areas together.' as message
{%- endif %}
