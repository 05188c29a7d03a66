-- Each total row equals the rows that it covers: those of its file, or of all files if its own has only totals. A blank in a
-- total row means every value, as in WONDER, unless other rows are blank there too. Several totals with one key are subtotals
-- over a column that is not read, so the largest or their sum is the whole. A masked part explains a larger total.
-- The doubt is about the rows that add the parts up, and not about each part.
-- severity: warning
-- guards: landed.{{ source.name }}
{{ skip_unless(source.keys and source.figure and source.has_totals, 'there are no totals to check') -}}
{% set keys, limits = cols(source.keys).prefixed('key_'), thresholds.source_totals -%}
with typed as (
    {% for entry in source.scanned -%}
    select
        file, line,
        {% for name in source.keys %}{% set typed, cell = entry.typed.get(name), 'cells.' ~ ident(name) -%}
        case
            when {{ typed and typed.set_aside or 'null' }} = 'total_row' then null
            when trim(coalesce({{ cell }}, '')) = '' then ''
            else coalesce(nullif(concat_ws('-', {{ typed and typed.value or 'null' }}, {{ typed and typed.age_to or 'null' }}), ''), {{ cell }})
        end as {{ ident('key_' ~ name) }},
        {% endfor -%}
        cast({{ entry.typed[source.figure].value if source.figure in entry.typed else 'null' }} as double) as figure,
        dropped is not null as is_marked,
        {{ literal(entry.options.repeated == 'same') }} as counts_once
    from {{ entry.raw }} as cells {{ entry.typed.values() | map(attribute='join') | join(' ') }}
    where coalesce(dropped, 'total_row') = 'total_row'{{ ' union all' if not loop.last }}
    {% endfor %}
),

strata as (
    select
        file, {{ keys }}, is_marked{% for key in keys %} or {{ ident(key) }} is null{% endfor %} as is_total, counts_once,
        min(line) as line, max(figure) as largest, sum(figure) as added
    from typed
    group by file, {{ keys }}, is_marked, counts_once, figure is null
),

parts as (
    select file as key_file, {{ keys }}, case when counts_once then largest else added end as figure from strata where not is_total
),

-- NULL stands for every value.
total_rows as (
    select
        file, line, largest, added, is_total,
        case when bool_or(not is_total) over (partition by file) then file end as key_file
        {%- for key in keys %},
        case when {{ ident(key) }} <> '' or bool_or({{ ident(key) }} = '' and not is_total) over () then {{ ident(key) }} end as {{ ident(key) }}
        {%- endfor %}
    from strata
),

{% set keys = cols('key_file', keys) -%}
totals as (
    select {{ keys }}, min(file) as file, min(line) as line, max(largest) as total, sum(added) as added
    from total_rows
    where is_total and added is not null
    group by {{ keys }}
),

-- The parts, added up in each way that some total is.
sums as (
    select
        {% for key in keys %}case when by_{{ loop.index }} then {{ ident(key) }} end as {{ ident(key) }}, {% endfor %}
        sum(figure) as parts,
        count(*) - count(figure) as masked,
        {{ limits.rounding_spread }} * sqrt(count(*) + 1) as spread,
        1e-6 + {{ limits.rounding_per_fraction }} * count(case when figure <> floor(figure) then 1 end) as rounding
    from parts
    cross join (select distinct {% for key in keys %}{{ ident(key) }} is not null as by_{{ loop.index }}{{ ', ' if not loop.last }}{% endfor %} from totals) as ways
    group by {{ range(1, keys | length + 1) | join(', ') }}
),

unequal as (
    select {{ keys.of('totals') }}, file, line, total, coalesce(parts, 0) as parts
    from totals
    cross join (select {{ rounding_unit('figure') }} as unit, count(figure) as figures from typed) as rounded_to
    left join sums on true{% for key in keys %} and sums.{{ ident(key) }} is not distinct from totals.{{ ident(key) }}{% endfor %}
    where least(abs(total - coalesce(sums.parts, 0)), abs(added - coalesce(sums.parts, 0))) > greatest(coalesce(rounding, 0), case
            when unit = 1 and {{ literal(source.schema.records and not source.entries[0].multiply) }} then 0  -- Whole counts are exact
            when unit in (3, 5, 10) and figures >= {{ limits.many_figures }} then unit * coalesce(spread, 0)
            else least(unit * coalesce(spread, 0), {{ limits.rounding_share }} * total)
        end)
        and not (coalesce(masked, 0) > 0 and added >= coalesce(sums.parts, 0))
)

{% set groups = source.schema.columns | selectattr('kind', 'in', ['label', 'sex']) | map(attribute='name') | select('in', source.keys) | reject('eq', 'condition') | list -%}
select
    'totals-differ' as code,
    {% if 'condition' in source.keys and not settings.conditions and settings.dataset_names | length == 1 %}coalesce(nullif(key_condition, ''), 'All cases') as condition,{% endif %}
    {% if source.name != 'reference_rates' -%}
    {{ year_of('try_cast(key_event_date as date)') if 'event_date' in source.keys else 'try_cast(key_year as integer)' if 'year' in source.keys else 'null' }} as year,
    {% for output in ['by_column', 'label'] if groups -%}
    case {% for name in groups %}when {{ ident('key_' ~ name) }} is null then {{ literal(name if output == 'by_column' else 'All') }} {% endfor -%}
        else {{ literal(groups[0]) if output == 'by_column' else "coalesce(nullif(%s, ''), 'Unknown')" % ident('key_' ~ groups[0]) }} end as {{ output }},
    {% endfor %}{% endif -%}
    concat(
        first_value(concat(
            file, ', line ', line, ': a total row gives {{ source.figure }} ', {{ with_commas('total') }}, ', but its parts add up to ', {{ with_commas('parts') }}
        )) over (order by file, line, total, parts),
        '. Totals that differ from their parts: ', {{ with_commas('differing') }}, '. Only the parts are used.',
        case when {{ literal(source.schema.records) }} and has_no_parts
            then ' Where a total has no parts, it is lost: to count it, map its label to "Unknown" with `values`.' end
    ) as message
from unequal
cross join (select count(*) as differing, bool_or(parts = 0) as has_no_parts from unequal) as overall
