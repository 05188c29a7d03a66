{# A row's verdict: set_aside, bad_column, bad_value and problem. An earlier verdict stands; then the first rule
   that holds decides. A rule is (test, reason), or (test, column, value, problem) to reject the row. #}
{% macro verdict(alias) -%}
coalesce({{ alias }}.set_aside, case
        when false then ''
        {%- for rule in varargs if rule %}
        when {{ rule[0] }} then {{ rule[1] if rule | length == 2 else "'rejected'" }}
        {%- endfor %}
    end) as set_aside
    {%- for name in ['bad_column', 'bad_value', 'problem'] %}{% set position = loop.index %},
    case when {{ alias }}.set_aside is not null then {{ alias }}.{{ name }}
        {%- for rule in varargs if rule | length == 4 %}
        when {{ rule[0] }} then cast({{ rule[position] }} as varchar)
        {%- endfor %}
    end as {{ name }}
    {%- endfor %}
{%- endmacro %}

{# Every column but the verdict, and but any others named. #}
{% macro unjudged(alias) -%}
{{ alias }}.* exclude ({{ cols('set_aside', 'bad_column', 'bad_value', 'problem', varargs) }})
{%- endmacro %}

{# The value of one of a source's options in the entry that read the row. #}
{% macro entry_option(source, option, type='varchar') -%}
cast(case when false then null {% for entry in entries(source) -%}
when entry = {{ loop.index0 }} then {{ literal(entry[option]) }} {% endfor %}end as {{ type }})
{%- endmacro %}

{# A number for a message: a whole one without the .0 that a double prints. #}
{% macro as_written(column) -%}
regexp_replace(cast({{ ident(column) }} as varchar), '[.]0$', '')
{%- endmacro %}

{# Judges rows of `table` that share a key, as the source's `repeated` option says: parts to add up ("sum"),
   one figure printed again ("same"), or else a mistake. The caller adds up the rows that remain. #}
{% macro judge_repeats(source, table, key, figures) -%}
select
    {{ unjudged('copies', 'copy_number', 'first_place', 'repeated', 'differs') }},
    {{ verdict(
        'copies',
        ('copy_number > 1 and repeated is null', literal(figures[0]), as_written(figures[0]),
            "concat('repeats the stratum of ', first_place, '. If such rows are parts to add up, set repeated = \"sum\" ',
            'under [sources." ~ source ~ "]; if they give one figure again, repeated = \"same\"; ',
            'if a column tells them apart, add it to `by` or choose rows with `where`')"),
        ("copy_number > 1 and repeated = 'same' and differs", literal(figures[0]), as_written(figures[0]),
            "concat('differs from ', first_place, ', though repeated = \"same\"')"),
        ("copy_number > 1 and repeated = 'same'", "'repeated figure'")
    ) }}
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
