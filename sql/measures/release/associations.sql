-- The measures of a comparison give all four of its cells, so one small cell hides them all. The cohort's
-- comparisons also repeat counts of its other tables, and are hidden when those are.
{# The count in the cohort's other tables that one side of a comparison repeats. #}
{% macro level_cell(kind, names, level, before=(), numbers=()) -%}
{% set labels = ['outcome'] + before | list -%}
{% for name in names %}{{ labels.append('if(study = ' ~ literal(name) ~ ', ' ~ level ~ ", 'All')") or '' }}{% endfor -%}
{{ cell(kind, labels, numbers) }}
{%- endmacro -%}
{% set counts = [] -%}
{% for side in ['exposed', 'unexposed'] -%}
{% set cases, people = side ~ '_cases', "if(design = 'person-time', null, " ~ side ~ '_total)' -%}
{{ counts.extend([
    (cases, none),
    (people ~ ' - ' ~ cases, none),
    ("if(outcome is not null and design = 'person-time', " ~ cases ~ ', null)', level_cell('events', cohort.by, side, ["'All'"], ['null'])),
    ("if(outcome is not null and design = 'cohort', " ~ cases ~ ', null)', level_cell('curve first events', cohort.fixed, side)),
    ('if(outcome is not null, ' ~ people ~ ', null)', level_cell('curve people', cohort.fixed, side)),
]) or '' }}
{%- endfor %}
with assessed as (
    select *, {{ suppression_of_all(*counts) }} as suppression from main.associations
)

select
    {{ cols('study', 'outcome', 'exposed', 'unexposed', 'design', 'measure') }},
    {% for name in ['estimate', 'ci_lower', 'ci_upper'] -%}
    {{ as_figures(name, figures=2 if rounds() else 3) }} as {{ name }},
    {% endfor -%}
    {% for side in ['exposed', 'unexposed'] -%}
    {{ shown(printed(side ~ '_cases')) }} as {{ side }}_cases,
    {{ shown("if(design = 'person-time', round(" ~ side ~ '_total, 1), ' ~ printed(side ~ '_total') ~ ')') }} as {{ side }}_total,
    {% endfor -%}
    {{ released_note() }} as note,
    suppression,
    {{ is_reliable('least(exposed_cases, unexposed_cases)', 'abs(estimate)') }} as reliable    -- {{ reliable_means('ratio', 'the events are those of the side that has fewer') }}
from assessed
