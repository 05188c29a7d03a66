-- The codes that the cases carry, each as a range without dots or spaces. Most are a range of one, but a table of
-- counts may have a row for C00-C97. If it has rows for All causes beside the others, those alone stand for every code.
-- grain: code
-- records: no
{{ skip_unless(settings.conditions, 'there are no [conditions]') -}}
{% set counted, code = has('intermediate.code_years'), '([A-Z][0-9]{2}[A-Z0-9]*|[0-9]{3,})' -%}
with found as (
    select code, upper(replace(replace(replace(code, '.', ''), ' ', ''), '–', '-')) as plain
    from (select distinct condition as code from landed.cases where condition is not null) as given
),

-- C00-97 is short for C00-C97.
ends as (
    select
        *,
        regexp_extract(plain, '^{{ code }}[-_,;]', 1) as range_from,
        case
            when regexp_matches(plain, '^[A-Z][0-9]{2}-[0-9]{2}$') then concat(substr(plain, 1, 1), substr(plain, 5))
            else regexp_extract(plain, '[-_,;]{{ code }}$', 1)
        end as range_to
    from found
),

-- In a table of counts, a list within one letter, such as C18,C19,C20, spans its first to its last.
spans as (
    select
        *,
        range_from <> '' and range_from < range_to and (
            not regexp_matches(plain, '[,;]'){% if counted %} or substr(range_from, 1, 1) = substr(range_to, 1, 1){% endif %}
        ) as is_range
    from ends
)

select
    code,
    plain,
    case when is_range then range_from else plain end as first_code,
    case when is_range then range_to else plain end as last_code,
    {% if counted -%}
    code in (select code from intermediate.code_years where is_all) or not exists (
        select 1 from intermediate.code_years group by year having bool_or(is_all) and not bool_and(is_all)
    )
    {%- else %}true{% endif %} as is_of_every_code
from spans
