-- The conditions that each value of the cases' `condition` counts in, with the sex and ages that each is limited to.
-- A list of codes counts once in each condition that any of them meets. Without [conditions], each code is one.
-- grain: code, condition, year_from
-- records: no
{{ skip_unless(settings.conditions or several_codes, 'each case is of the one condition that it names') -}}
{% if settings.conditions -%}
select distinct
    {{ 'lists.codes' if several_codes else 'matches.code' }} as code,
    matches.condition,
    matches.by_default,
    matches.year_from,
    matches.year_to,
    definitions.sex,
    definitions.age_from,
    definitions.age_to
from intermediate.code_matches as matches
join intermediate.definitions as definitions on definitions.condition = matches.condition
{% if several_codes %}join intermediate.listed_codes as lists on lists.code = matches.code{% endif %}
{%- else -%}
select
    lists.codes as code,
    {{ full_name('lists.code') }} as condition,
    false as by_default,
    0 as year_from,
    10000 as year_to,
    cast(null as varchar) as sex,
    0 as age_from,
    {{ open_age }} as age_to
from intermediate.listed_codes as lists
{%- endif %}
