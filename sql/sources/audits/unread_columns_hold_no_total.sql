-- In a column that the rates are not by, no label equals the others added up, as a country does among its regions.
-- A column that is known to hold places or groups may miss by rounding.
-- severity: warning
-- guards: landed.{{ source.name }}
{% set limits = thresholds.source_totals -%}
{% set last_file = source.parts[:limits.files_searched][-1].number -%}
{% set layouts = source.scans | map('first') | selectattr('counted') | selectattr('unread') | selectattr('number', 'le', last_file) | list -%}
{{ skip_unless(source.figure and layouts, 'every column beside a figure is read') -}}
with sums as (
    {% for part in layouts -%}
    select
        file_number, cells.file,
        case {% for place in part.unread %}when grouping(c{{ place }}) = 0 then {{ place }} {% endfor %}end as place,
        case {% for place, header in part.unread.items() %}when grouping(c{{ place }}) = 0 then {{ literal(header.strip()) }} {% endfor %}end as header,
        false{% for place in part.unread_groups %} or grouping(c{{ place }}) = 0{% endfor %} as holds_groups,
        coalesce({% for place in part.unread %}c{{ place }}, {% endfor %}'') as label,
        sum(landed.{{ ident(source.figure) }}) as figure
    from landed.{{ source.name }} as landed
    join {{ part.table }} as cells on cells.file = landed.file and cells.line = landed.line
    where set_aside is null and landed.{{ ident(source.figure) }} > 0 and file_number <= {{ last_file }}
    group by grouping sets ({% for place in part.unread %}(file_number, cells.file, c{{ place }}){{ ', ' if not loop.last }}{% endfor %}){{ ' union all' if not loop.last }}
    {% endfor %}
),

by_column as (
    select file, header, holds_groups, count(*) as labels, max_by(label, figure) as largest, max(figure) as most, sum(figure) as added
    from sums
    group by file_number, file, place, header, holds_groups
)

select 'unmarked-total' as code, concat(
    file, ': the ', header, ' ''', left(largest, 60), ''' equals all the others added up, at ', {{ with_commas('most') }},
    '. If it is their total, everyone is counted twice: leave it out with `where`.'
) as message
from by_column
where labels > 2 and labels < {{ limits.most_unread_labels }} and most >= {{ limits.fewest_unread }}
    and abs(added / most - 2) < case when holds_groups and labels > 3 then {{ literal(limits.near_half) }} else 1e-9 end
    and (holds_groups or regexp_matches(largest, '[\p{L}_]'))
