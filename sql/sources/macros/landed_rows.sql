{# One entry's rows, typed, each with the first reason to set it aside and its first fault. sources/landing/land.py
   fills it in. `typed` has the SQL that reads each column of the files, and `outputs` that of each landed column. #}
select
    cells.record, cells.file, cells.line, {{ entry.number }} as entry,
    {%- for name, value in outputs.items() %}
    {{ value }} as {{ ident(name) }},
    {%- endfor %}
    case
        when cells.dropped is not null then cells.dropped
        {%- for reason in ['total_row', 'unknown_age', 'rejected', 'no_figure'] %}{% for column in typed.values() if reason in column.reasons %}
        when {{ column.set_aside }} = '{{ reason }}' then '{{ reason }}'
        {%- endfor %}{% endfor %}
    end as set_aside
    {#- The cells of a row with too many fields are out of place, so none of them is named or shown. #}
    {%- set misshapen = {'problem': 'has more fields than the header; a value that holds the separator needs quotation marks'} if source.parts | selectattr('text.misshapen') | list else {} %}
    {%- for output in ['bad_column', 'bad_value', 'problem'] %},
    case
        when cells.dropped = 'rejected' then cast({{ literal(misshapen.get(output)) }} as varchar)
        {%- for name, column in typed.items() if 'rejected' in column.reasons %}
        when {{ column.set_aside }} = 'rejected' then {{ {'bad_column': literal(name), 'bad_value': 'cells.' ~ ident(name), 'problem': column.problem}[output] }}
        {%- endfor %}
    end as {{ output }}
    {%- endfor %}
from {{ entry.raw }} as cells {{ typed.values() | map(attribute='join') | join(' ') }}
