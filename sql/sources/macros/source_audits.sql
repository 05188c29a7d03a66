{# For the audits of sources. #}

{# A figure for a message, to 12 significant digits and with commas: 1,234.5. #}
{% macro with_commas(figure) -%}
{% set text = 'cast(round(cast(%s as double), cast(11 - floor(log10(greatest(abs(%s), 1e-3))) as integer)) as varchar)' % (figure, figure) -%}
concat(reverse(regexp_replace(reverse(split_part({{ text }}, '.', 1)), '(\d{3})\B', '\1,', 'g')), regexp_extract({{ text }}, '[.]\d*[1-9]$'))
{%- endmacro %}

{# The largest of 0.1, 0.5, 1, 3, 5, 10 and so on that all of a group's figures are multiples of, or else 0. #}
{% macro rounding_unit(figure) -%}
case {% for power in range(6, -2, -1) %}{% for unit in [5 * 10 ** power] + [3] * (power == 0) + [10 ** power] -%}
when max(abs({{ figure }} - {{ unit }} * round({{ figure }} / {{ unit }}))) < 1e-6 then {{ unit }} {% endfor %}{% endfor %}else 0 end
{%- endmacro %}

{# A column's typed value on each row that was read, beside the row's cells. #}
{% macro typed_cells(source, column) -%}
{% for entry in source.scanned if column.name in entry.given -%}
select record, file, line, {{ entry.typed[column.name].value }} as typed_value
    {%- if column.kind == 'date' %}, cells.{{ ident(column.name ~ '__rest') }} as date_text{% endif %}
from {{ entry.raw }} as cells {{ entry.typed[column.name].join }} where dropped is null{{ ' union all ' if not loop.last }}
{%- endfor %}
{%- endmacro %}

{# The message when `where` leaves some people out of the cases alone. All three are SQL. #}
{% macro only_cases_left_out(who, cases, advice) -%}
concat(
    'sources.cases.where leaves out every case of ', {{ who }}, ' (cases: ', {{ with_commas(cases) }},
    '), but the population keeps those people, so the rates are too low. ', {{ advice }}
)
{%- endmacro %}
