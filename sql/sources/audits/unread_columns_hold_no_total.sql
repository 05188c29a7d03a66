-- In a column that the rates are not by, no label equals the others added up, as a country does among its regions.
-- A column that is known to hold places or groups may miss by rounding. Nor does a column name levels of place, of which one
-- has no more rows than another and yet more people, as a state has beside some of its counties.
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
        sum(landed.{{ ident(source.figure) }}) as figure,
        count(*) as row_count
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
),

levels as (
    select * from sums
    where lower(label) in ({{ literal(spellings.unread.wider_places + spellings.unread.narrower_places) }})
        or (replace(lower(header), ' ', '_') in ({{ literal(spellings.unread.levels) }}) and regexp_matches(label, '\d'))
)

select 'unmarked-total' as code, concat(
    file, ': the ', header, ' ''', left(largest, 60), ''' equals all the others added up, at ', {{ with_commas('most') }},
    '. If it is their total, everyone is counted twice: leave it out with `where`.'
) as message
from by_column
where labels > 2 and labels < {{ limits.most_unread_labels }} and most >= {{ limits.fewest_unread }}
    and (abs(added / most - 2) < case when holds_groups and labels > 3 then {{ literal(limits.near_half) }} else 1e-9 end
        or (added = 3 * most and labels > 6))  -- Three levels, each with at least twice the labels of the one above
    and (holds_groups or regexp_matches(largest, '[\p{L}_]'))
union all
select 'unmarked-total' as code, min(concat(
    file, ': the column ', header, ' has both ''', left(wider.label, 60), ''' and ''', left(narrower.label, 60),
    '''. If the one holds the other, people are counted twice: keep one level with `where`.'
)) as message
from levels as wider join levels as narrower using (file, header)
where wider.row_count <= narrower.row_count and wider.figure > narrower.figure and lower(wider.label) not in ({{ literal(spellings.unread.narrower_places) }})
having count(*) > 0 and {{ literal(not has_named_a_total) }}
