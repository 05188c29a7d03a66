{# For the audits that look for the same people in two tables. Groups `rows` by their `details` and their table, and
   gives each group the nearest earlier table that has the same details, if any, and its number of rows there. #}
{% macro beside_earlier_table(rows, details, headcount, table_key='table_key', table_name='table_name') -%}
select
    {{ details }}, {{ table_key }} as table_key, {{ table_name }} as table_name,
    min(line) as line,
    count(*) as row_count,
    {{ headcount }} as headcount,
    lag({{ table_key }}) over alike as earlier_key,
    lag({{ table_name }}) over alike as earlier_table,
    lag(count(*)) over alike as earlier_rows
from {{ rows }}
group by {{ cols(details, table_key, table_name) }}
window alike as (partition by {{ details }} order by {{ table_key }})
{%- endmacro %}
