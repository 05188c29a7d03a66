-- The codes that the cases carry, each as a range without dots or spaces. Most are a range of one, but a table of
-- counts may have a row for C00-C97. If it has rows for All causes, those alone stand for every code.
-- grain: code
-- records: no
{{ skip_unless(settings.conditions, 'there are no [conditions]') -}}
with found as (
    select
        condition as code,
        upper(replace(replace(replace(condition, '.', ''), ' ', ''), '–', '-')) as plain,
        {% if given('cases', 'count') -%}
        bool_or(set_aside is null) and lower(condition) in ('all causes', 'all conditions')
        {%- else %}false{% endif %} as is_all
    from landed.cases
    where condition is not null
    group by condition
),

-- C00-97 is short for C00-C97. In a table of counts, a list such as C18,C19,C20 spans its first to its last.
{% set joins = '[-_,;/+]' if given('cases', 'count') else '[-_]' -%}
{% set code = '([A-Z][0-9][A-Z0-9]*|[0-9]{3,})' -%}
ends as (
    select
        *,
        regexp_extract(plain, '^{{ code }}{{ joins }}', 1) as range_from,
        case
            when regexp_matches(plain, '^[A-Z][0-9]{2}-[0-9]{2}$') then concat(substr(plain, 1, 1), substr(plain, 5))
            else regexp_extract(plain, '{{ joins }}{{ code }}$', 1)
        end as range_to
    from found
)

select
    code,
    case when range_from <> '' and range_from < range_to then range_from else plain end as first_code,
    case when range_from <> '' and range_from < range_to then range_to else plain end as last_code,
    is_all or not bool_or(is_all) over () as is_of_every_code
from ends
