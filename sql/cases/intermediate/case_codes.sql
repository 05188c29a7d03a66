-- The codes that the cases carry, each as a range without dots or spaces. Most are a range of one, but a table of
-- counts may have a row for C00-C97, or for a list of ranges, which has a row here for each.
-- If it has rows for All causes beside the others, those alone stand for every code.
-- grain: code, first_code, last_code
-- records: no
{{ skip_unless(settings.conditions, 'there are no [conditions]') -}}
select
    *,
    {% if has('intermediate.code_years') -%}
    code in (select code from intermediate.code_years where is_all) or not exists (
        select 1 from intermediate.code_years group by year having bool_or(is_all) and not bool_and(is_all)
    )
    {%- else %}true{% endif %} as is_of_every_code
from intermediate.code_ranges
