-- `where` leaves no group out of the cases that the population keeps. If it tests another column, as the state chooses among the
-- counties, it must part the groups cleanly.
-- severity: warning
-- guards: landed.{{ source.name }}
{{ skip_unless(left_out and column.kind in ('label', 'sex'), '`where` chooses no groups') -}}
{% set sexes = settings.conditions.values() | map(attribute='sex') | list if column.kind == 'sex' else [] -%}
with left_out as (
    select left_out.label, left_out.cases, kept.label is not null as is_kept, people.label is not null as has_people
    from {{ left_out.table }} as left_out
    {% for alias, table in [('kept', 'cases'), ('people', 'population')] -%}
    left join (select distinct cast({{ ident(column.name) }} as varchar) as label from landed.{{ table }} where set_aside is null) as {{ alias }} on {{ alias }}.label = left_out.label
    {% endfor %}
),

lost as (
    select label, cases, row_number() over (order by label) as place
    from left_out
    where has_people and not is_kept and label <> 'Unknown'{% if sexes and none not in sexes %} and label in ({{ literal(sexes) }}){% endif %}
),

overall as (
    select
        sum(cases) as all_cases,
        concat(string_agg(case when place <= 3 then label end, ', ' order by place), case when count(*) > 3 then ' and others' end) as named
    from lost
)

select 'one-sided-filter' as code, {{ literal(column.name) }} as by_column, label,
    {{ only_cases_left_out("concat(%s, ' ', named)" % literal(column.name), 'all_cases', "'Leave them out of it too, with its own `where`.'") }} as message
from lost cross join overall
{% if not left_out.is_tested -%}
where all_cases >= {{ 1 if left_out.by_place else thresholds.source_filters.fewest_by_chance }} and not exists (select 1 from left_out where is_kept)
{%- endif %}
