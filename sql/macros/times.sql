{# The time of day in a date's text, in seconds from midnight UTC; NULL if it has none. It reads 16:30, 4:30:15 PM,
   16:30+01:00, 20220304T1630, and the fraction of a spreadsheet's day number. #}
{% macro seconds_into_day(text) -%}
{% set clock = "regexp_replace(lower(" ~ text ~ "), '^ *([0-9]{8})t?([0-9]{2})([0-9]{2})', '\\1 \\2:\\3:')" -%}
{% set pattern = '[t :,]([0-9]{1,2}):([0-9]{2}):?([0-9]{2}(?:[.][0-9]+)?)? ?(?:([ap])[.]?m[.]?)? ?(?:([+-])([0-9]{2}):?([0-9]{2})?)?' -%}
{# A numbered part of the time, as text. -#}
{% macro _part(number) %}regexp_extract({{ clock }}, '{{ pattern }}', {{ number }}){% endmacro -%}
{# The same as a number; 0 if it is absent. -#}
{% macro _figure(number) %}coalesce(try_cast({{ _part(number) }} as double), 0){% endmacro -%}
case
            when {{ text }} like '____-__-__' then null
            when regexp_matches({{ text }}, '^ *[0-9]{5}[.,][0-9]+ *$')
                then 86400 * (try_cast(replace({{ text }}, ',', '.') as double) % 1)
            when {{ _part(1) }} <> '' then
                3600 * case {{ _part(4) }} when 'a' then {{ _figure(1) }} % 12 when 'p' then {{ _figure(1) }} % 12 + 12 else {{ _figure(1) }} end
                + 60 * {{ _figure(2) }} + {{ _figure(3) }}
                - case when {{ _part(5) }} = '-' then -1 else 1 end * (3600 * {{ _figure(6) }} + 60 * {{ _figure(7) }})
        end
{%- endmacro %}

{# The number in its year of a month, week or quarter that is written as 7, W07, 2020/07, Q3 or Jul; NULL for a date. #}
{% macro period_number(label) -%}
coalesce(
            try_cast(regexp_extract({{ label }}, '^(?:[0-9]{4})?[^0-9]*([0-9]{1,2})$', 1) as integer),
            case lower(substr({{ label }}, 1, 3))
                {%- for month in 'jan feb mar apr may jun jul aug sep oct nov dec'.split() %}
                when '{{ month }}' then {{ loop.index }}
                {%- endfor %}
            end
        )
{%- endmacro %}
