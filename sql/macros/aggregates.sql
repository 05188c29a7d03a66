{# A sum that is unknown when any of its parts is. SQL's own sum would skip them. #}
{% macro total(value, type='double') -%}
case when bool_and(({{ value }}) is not null) then cast(sum({{ value }}) as {{ type }}) end
{%- endmacro %}

{# A sum of counts of cases: whole, unless the source has fractions. Those are kept to six places, so that a total
   equals its parts exactly in whatever order they are added. #}
{% macro as_count(sum) -%}
{% if fractional_counts %}round({{ sum }}, 6){% else %}cast({{ sum }} as bigint){% endif %}
{%- endmacro %}

{# A total of counts of cases, which is unknown if any of them is masked. #}
{% macro total_count(value) -%}
case when bool_and(({{ value }}) is not null) then {{ as_count('sum(%s)' % value) }} end
{%- endmacro %}

{# 0, 1-4, 85+ or Unknown, from a lower and an exclusive upper bound. #}
{% macro age_label(age_from, age_to) -%}
case
    when {{ age_from }} is null then 'Unknown'
    when {{ age_to }} >= {{ open_age }} then concat({{ age_from }}, '+')
    when {{ age_to }} = {{ age_from }} + 1 then cast({{ age_from }} as varchar)
    else concat({{ age_from }}, '-', {{ age_to }} - 1)
end
{%- endmacro %}
