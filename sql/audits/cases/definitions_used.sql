-- Each defined condition finds the cases that its author meant.
-- severity: warning
select concat('No code in the cases belongs to the condition ''', condition, '''.') as message
from intermediate.definitions
where condition not in (select condition from intermediate.condition_codes)
{% if given('cases', 'condition') -%}
union all
select concat(
    'The condition ''', condition, ''' has no `codes` and no case carries its name, so it takes every code. ',
    'Write codes = ["*"] if that is meant.'
) as message
from intermediate.condition_codes
where by_default
{%- endif %}
union all
select concat(
    'The condition ''', codes.condition, ''' is limited by sex or age, so it leaves out rows where that is unknown: ', count(*), '.'
) as message
from intermediate.current_reports as reports
join intermediate.condition_codes as codes on codes.code = reports.condition
where reports.set_aside is null
    and (
        (codes.sex is not null and reports.sex = 'Unknown' and {{ literal(given('cases', 'sex')) }})
        or ((codes.age_from > 0 or codes.age_to < {{ open_age }}) and reports.age is null)
    )
group by codes.condition
