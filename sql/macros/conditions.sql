{# Whether a case meets a row of condition_codes. It must be known to: a case of unknown sex or age is not
   counted in a condition that is limited by it. #}
{% macro meets(codes, report) -%}
{{ codes }}.code = {{ report }}.condition
    {% if given('cases', 'sex') %}and coalesce({{ codes }}.sex, {{ report }}.sex) = {{ report }}.sex{% endif %}
    and (
        ({{ codes }}.age_from = 0 and {{ codes }}.age_to = {{ open_age }})
        or ({{ report }}.age < {{ codes }}.age_to and coalesce({{ report }}.age_to, {{ report }}.age + 1) > {{ codes }}.age_from)
    )
{%- endmacro %}

{# The rows of `table`, once for each condition that they meet. `condition` is its name, and `code` the row's own. #}
{% macro by_condition(table) -%}
select
    reports.* exclude (condition),
    reports.condition as code,
    {{ 'codes' if settings.conditions else 'reports' }}.condition as condition
from {{ table }} as reports
{% if settings.conditions %}join intermediate.condition_codes as codes on {{ meets('codes', 'reports') }}{% endif %}
{%- endmacro %}

{# Whether a report's status is one that counts. #}
{% macro status_counts(status) -%}
{% if settings.cases.statuses is none %}true{% else -%}
coalesce(lower({{ status }}) in ({{ literal(settings.cases.statuses | map('trim') | map('lower') | list or [none]) }}), {{ status }} is null and {{ literal('' in settings.cases.statuses) }})
{%- endif %}
{%- endmacro %}

{# The cases on a group's reports; unknown if a count is hidden. Without a count column each report is one. #}
{% macro total_cases() -%}
{{ total('"count"', 'bigint') if given('cases', 'count') or absent_is_hidden else 'count(*)' }}
{%- endmacro %}

{# The ranges of codes that the config defines. A prefix is a range of one. #}
{% macro defined_ranges() -%}
{{ rows(code_ranges, condition='varchar', first_code='varchar', last_code='varchar') }}
{%- endmacro %}

{# Whether one range of codes lies wholly within another, which holds all that starts with its last code. #}
{% macro within_range(part, whole) -%}
({{ part }}.first_code >= {{ whole }}.first_code
    and substr({{ part }}.last_code, 1, length({{ whole }}.last_code)) <= {{ whole }}.last_code)
{%- endmacro %}

{# For a message or a limit: the cases on the rows that pass a test. A hidden count is at least one. #}
{% macro cases_where(test='true') -%}
cast(coalesce(sum(case when {{ test }} then {{ 'coalesce("count", 1)' if given('cases', 'count') else 1 }} end), 0) as bigint)
{%- endmacro %}

{# For a message: the first of a group's rows in the files. #}
{% macro first_place() -%}
min_by(concat(file, ', line ', line), record)
{%- endmacro %}
