-- How much of each release table is hidden.
-- grain: table_name
with all_rows as (
    {% for name in released_tables() -%}
    select {{ literal(name) }} as table_name, count(*) as row_count, count(suppression) as hidden_rows,
        count(*) filter (suppression = 'primary') as primary_rows,
        {{ "count(*) filter (starts_with(note, %s))" % note_text('withheld', reason="''") if has('main.' ~ name) and 'note' in declared(name).roles else 0 }} as withheld_rows
    from release.{{ ident(name) }}
    {{ 'union all' if not loop.last }}
    {% endfor %}
)

select
    table_name,             -- The release table
    row_count as "rows",    -- Its rows
    primary_rows,           -- Rows hidden because they rest on a small count
    hidden_rows - primary_rows as complementary_rows,               -- Rows hidden because they would give a small count away, zeros included
    round(hidden_rows / nullif(row_count, 0), 4) as share_hidden,   -- Both, as a share of the rows
    hidden_rows,            -- Both together
    withheld_rows           -- Other rows, whose count is shown but whose figures are withheld
from all_rows
