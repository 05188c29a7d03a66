-- The groups that get a weekly series, which are those of the rate tables, and how many weeks each keeps.
-- A level of detail, such as area by sex, keeps as many of its latest weeks as fit in max_weekly_rows, and at
-- least 13. Totals have few series, so they keep the most.
-- grain: condition, {{ by }}
{% set group = cols('condition', by) -%}
with sized as (
    select
        {{ group }},
        count(*) over (
            {%- for name in by %}{{ 'partition by ' if loop.first else ', ' }}({{ ident(name) }} = 'All'){% endfor -%}
        ) as series_alike
    from (select distinct {{ group }} from intermediate.group_totals) as listed
)

select
    {{ group }},
    cast(greatest(13, floor({{ settings.nightly.max_weekly_rows }} / series_alike)) as bigint) as weeks_kept
from sized
