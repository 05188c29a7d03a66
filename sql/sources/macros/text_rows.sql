{# The rows of files that share a layout, as text under our column names, with any reason to drop a row unread.
   sources/text/raw.py fills it in. `cells` has the SQL for each of our columns that the files give. #}

{# A test that is false if nothing is listed. #}
{% macro _among(value, listed) %}{{ '%s in (%s)' % (value, literal(listed)) if listed else 'false' }}{% endmacro -%}

{# A cell of codes as our list. In ['X42', None] or {X42,"Flu, avian",NULL}, an item is quoted, or null, or runs to
   the next separator; PostgreSQL may put bounds first, as [0:1]=. A plain {X42,T40} takes the quicker way. #}
{% macro _codes(cell) -%}
{% if part.options.code_separator -%}
{% set item %}^\[[-0-9:\[\]]*=|[\s\[{]*(?:"([^"\\]*(?:\\.[^"\\]*)*)"|'([^'\\]*(?:\\.[^'\\]*)*)'|NULL|null|None|(.*?))[\s\]}]*(?:\Q{{ part.options.code_separator }}\E|$){% endset -%}
case
    when regexp_matches({{ cell }}, '^ *[\[{].*([''"\[{]|NULL|null|None)')
        then regexp_replace(regexp_replace({{ cell }}, {{ literal(item) }}, '\1\2\3{{ code_join[1:-1] }}', 'g'), '\\([''"\\])', '\1', 'g')
    else replace(regexp_replace({{ cell }}, '^ *[\[{]|[\]}] *$|\B[''"]|[''"]\B', '', 'g'), {{ literal(part.options.code_separator) }}, {{ code_join }})
end
{%- else %}{{ cell }}{% endif %}
{%- endmacro -%}

{# For the parser of dates: 7, W07 or KW 7 joined to its year, and 202007 or 2020-07 as a week and not a month. #}
{% macro _week_label(cell, year) -%}
{% set week -%}
case {% for theirs, ours in part.options.values.get('week', {}).items() %}when trim({{ cell }}) = {{ literal(theirs) }} then {{ literal(ours) }} {% endfor %}when true then {{ cell }} end
{%- endset %}
{%- set number = "regexp_extract(%s, '^[^0-9]*([0-9]{1,2})(?:[.]0)? *$', 1)" % week -%}
case
    when {{ number }} = '' then regexp_replace({{ week }}, '^ *([0-9]{4})[-/ ]?([0-9]{2}) *$', '\1-W\2')
    else concat({{ year }}, {{ literal(week_of_year) }}, {{ number }})
end
{%- endmacro -%}

{# The text of one of our columns. #}
{% macro _cell(name) -%}
{% if name == 'condition' and name in cells and part.options.has_several_codes -%}
concat_ws({{ code_join }}, {{ _codes(cells[name]) }}{% for place in part.more_codes %}, {{ _codes('c%s' % place) }}{% endfor %})
{%- elif name in cells %}{{ cells[name] }}
{%- elif name == 'event_date' and name in part.given %}{{ _week_label(cells.week, cells.get('year', "''")) }}
{%- else %}cast({{ literal(part.schema.columns | selectattr('name', 'eq', name) | map(attribute='default') | first | default(none)) }} as varchar){% endif %}
{%- endmacro -%}

select
    {{ line_record }}{{ ' + place' if widening }} as record,
    file,
    cast(line as bigint) as line,
    case
        when {{ _among('file_number', repeated_files) }} then 'delivered_twice'
        when {{ _among(line_record, misshapen) }} then 'rejected'
        when not {{ part.where.sql }} then 'left_out_by_where'
        when {{ total_marks | join(' or ') or 'false' }} or {{ _among(line_record, closing_totals) }} then 'total_row'
    end as dropped,
    {%- for name in names %}
    {{ _cell(name) }} as {{ ident(name) }},
    {%- endfor %}
    {%- for name, place in dates.items() %}{% set is_split = 'day%s' % place in offered %}
    {{ 'day%s' % place if is_split else 'cast(null as date)' }} as {{ ident(name ~ '__day') }},
    {{ 'rest%s' % place if is_split else _cell(name) }} as {{ ident(name ~ '__rest') }},
    {%- endfor %}
    {%- for name, place in labelled.items() if 'key%s' % place in offered %}
    key{{ place }} as {{ ident(name ~ '__key') }}, labels{{ place }} as {{ ident(name ~ '__labels') }},
    {%- endfor %}
    concat_ws(', '{% for place in part.unread_groups if part.counted %}, trim(c{{ place }}){% else %}, ''{% endfor %}) as unread_groups,
    {#- All that the row says of its period, as written. #}
    trim(concat_ws(' ', {{ 'heading' if widening and part.options.unpivot.into in ('year', 'event_date', 'week') else "''" }}
        {%- for name in ['year', 'event_date', 'week'] %}{% for place in reads.get(name, ()) | sort %}, c{{ place }}{% endfor %}{% endfor %}
        {%- for place in part.unread_times if part.counted and place not in reads.get('year', ()) %}, c{{ place }}{% endfor %})) as period_text,
    {{ 'trim(c%s)' % part.unread_period[0] if part.counted and part.unread_period else 'cast(null as varchar)' }} as unread_period
from {{ table }}{{ widening }}
