{# The columns that say what became of a row: set_aside, bad_column, bad_value and problem. The block lists rules as
   `when <test> then <outcome>`, and the first that holds decides, unless the row was already set aside. An outcome is:
     rule.exclude(key)                       set aside, for one of meta.attrition_reasons
     rule.reject(column, problem, value)     a bad row; `value` is SQL, and by default the column
     rule.reject_as(column, value, problem)  the same, with all three in SQL #}
{% macro validate(alias) -%}
{% for output in ['set_aside', 'bad_column', 'bad_value', 'problem'] -%}
{# What a rule that sets the row aside puts in this column. -#}
{% macro _exclude(key) %}{{ literal(key) if output == 'set_aside' else 'null' }}{% endmacro -%}
{# What one that rejects it puts there. -#}
{% macro _reject_as(column, value, problem) -%}
{% if output == 'set_aside' %}'rejected'
{%- else %}cast({{ {'bad_column': column, 'bad_value': value, 'problem': problem}[output] }} as varchar){% endif %}
{%- endmacro -%}
{# The same, from a column's name and plain words. -#}
{% macro _reject(column, problem, value=none) %}{{ _reject_as(literal(column), value or ident(column), literal(problem)) }}{% endmacro -%}
case
        when {{ alias }}.set_aside is not null then {{ alias }}.{{ output }}
        {{- caller({'exclude': _exclude, 'reject': _reject, 'reject_as': _reject_as, 'output': output}) -}}
    end as {{ output }}{{ ', ' if not loop.last }}
{%- endfor %}
{%- endmacro %}

{# Every column but those four, and but any others named. #}
{% macro data_columns(alias) -%}
{{ alias }}.* exclude ({{ cols('set_aside', 'bad_column', 'bad_value', 'problem', varargs) }})
{%- endmacro %}

{# The value of one of a source's options in the entry that read the row. #}
{% macro entry_option(source, option, type='varchar') -%}
cast({% for entry in entries(source) %}{{ 'case' if loop.first }} when entry = {{ loop.index0 }} then {{ literal(entry[option]) }}{{ ' end' if loop.last }}
{%- else %}null{% endfor %} as {{ type }})
{%- endmacro %}

{# A source as meta.attrition names it. With several datasets the cases are named for each, by a column `dataset`. #}
{% macro source_name(source) -%}
{{ "case when dataset = 'cases' then 'cases' else concat('cases (', dataset, ')') end" if source == 'cases' and several_datasets else literal(source) }}
{%- endmacro %}

{# A number for a message: a whole one without the .0 that a double prints. #}
{% macro as_written(column) -%}
regexp_replace(cast({{ ident(column) }} as varchar), '[.]0$', '')
{%- endmacro %}

{# Validates rows of `table` that share a key, as the source's `repeated` option says: parts to add up ("sum"),
   one figure printed again ("same"), or else a mistake. The caller adds up the rows that remain. #}
{% macro validate_repeats(source, table, key, figures) -%}
select
    {{ data_columns('copies', 'copy_number', 'first_place', 'repeated', 'differs') }},
    {% call(rule) validate('copies') %}
        when copy_number = 1 then null
        when repeated is null then {% set advice -%}
            concat('repeats the stratum of ', first_place, '. If such rows are parts to add up, set repeated = "sum" ',
                'under [sources.{{ source }}]; if they give one figure again, repeated = "same"; ',
                'if a column tells them apart, add it to `by` or choose rows with `where`')
            {%- endset %}{{ rule.reject_as(literal(figures[0]), as_written(figures[0]), advice) }}
        when repeated = 'same' and differs then {% set difference -%}
            concat('differs from ', first_place, ', though repeated = "same"')
            {%- endset %}{{ rule.reject_as(literal(figures[0]), as_written(figures[0]), difference) }}
        when repeated = 'same' then {{ rule.exclude('repeated_figure') }}
    {% endcall %}
from (
    select
        *,
        {{ entry_option(source, 'repeated') }} as repeated,
        row_number() over stratum as copy_number,
        first_value(concat(file, ', line ', line)) over stratum as first_place,
        {% for figure in figures -%}
        coalesce({{ ident(figure) }} <> first_value({{ ident(figure) }}) over stratum, false){{ ' or ' if not loop.last }}
        {%- endfor %} as differs
    from {{ table }}
    window stratum as (partition by set_aside, {{ key }} order by {{ ident(figures[0]) }} is null, record)
) as copies
{%- endmacro %}

{# The end of a bare lower bound: the next age in the same table of figures, or open if there is none. #}
{% macro age_ends(table, within) -%}
select
    {{ within }},
    age_from,
    coalesce(lead(age_from) over (partition by {{ within }} order by age_from), {{ open_age }}) as next_age
from (select distinct {{ within }}, age_from from {{ table }} where age_from is not null) as bounds
{%- endmacro %}

{# Pairs of neighbouring bands that overlap or leave a gap, within each group of `table`. #}
{% macro broken_bands(table, within) -%}
select *, {{ age_label('age_from', 'age_to') }} as band, {{ age_label('next_from', 'next_to') }} as next_band
from (
    select
        {{ within }},
        age_from,
        age_to,
        lead(age_from) over bands as next_from,
        lead(age_to) over bands as next_to
    from {{ table }}
    window bands as (partition by {{ within }} order by age_from, age_to)
) as neighbours
where next_from <> age_to
{%- endmacro %}

{# Whether the files' age bands allow a cut at this age. #}
{% macro splits_no_band(age) -%}
not exists (select 1 from intermediate.given_bands as bands where bands.age_from < {{ age }} and {{ age }} < bands.age_to)
{%- endmacro %}
