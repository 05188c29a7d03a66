{# The rules that a header's `release:` line can name. Each also takes the options of printed_table. #}

{# A count with its measures: a row is hidden if one of its counts is small, or would give a small count away.
   `cell` is the count's id, if the table has its own files of cells and sums; or none, if no sum holds its counts.
   `hides_zero` tests whether a zero is hidden, in a table that has too many to list. #}
{% macro count_with_measures(name, cell='declared', rows=none, hides_zero=none) -%}
{% set table, counts = declared(name), [] -%}
{% for count in table.declared.counts -%}
{% set _ = counts.append((ident(count), cell(count) if cell is callable else declared_cell(table, count) if cell == 'declared' else cell)) -%}
{% endfor -%}
{% set assessed -%}
(
    select *, {{ suppression_of_all(*counts, hides_zero=hides_zero) }} as suppression
    from {% if rows %}{{ rows }}{% else %}{{ _stored(table) }} order by {{ cols(table.grain) }}{% endif %}
) as assessed
{%- endset -%}
{{ printed_table(name, assessed, **kwargs) }}
{%- endmacro %}

{# A row is shown only if every row of `followed` that has its labels, and meets `where`, is shown whole. A row that
   has figures and no such row is hidden. #}
{% macro shown_only_if(name, followed, where='') -%}
{% set table, other = declared(name), declared(followed) -%}
{% set labels = cols(table.grain, table.declared.labels) -%}
{% set shared = cols(other.grain | select('in', labels)) -%}
with followed as (
    select
        {{ cols(other.grain).of('exact') }},
        released.suppression is not null
            {%- for column in _figures(other).split() %} or (released.{{ column }} is null and exact.{{ column }} is not null){% endfor %}
            as is_hidden,
        released.reliable{% for estimate in other.declared.estimates[:1] %} or exact.{{ ident(estimate.column) }} is null{% endfor %} as is_reliable
    from {{ _stored(other) }} as exact
    left join release.{{ ident(other.short_name) }} as released on {{ _alike('released', 'exact', other.grain) }}
),

matched as (
    select {{ cols(table.grain).of('result') }}, bool_or(is_hidden) as follows_hidden, bool_and(is_reliable) as follows_reliable
    from (select {{ labels }} from {{ _stored(table) }}) as result
    join followed on {{ _alike('followed', 'result', shared) }}
    {{ 'where ' ~ where if where }}
    group by all
),

assessed as (
    select
        result.*,
        follows_reliable,
        case
            {% for count in table.declared.counts %}when {{ is_small(ident(count)) }} then 'primary' {% endfor %}
            when coalesce(follows_hidden, {% for column in _figures(table).split() %}{{ ' or ' if not loop.first }}{{ column }} is not null{% else %}false{% endfor %})
                then 'complementary'
        end as suppression
    from {{ _stored(table) }} as result
    left join matched on {{ _alike('matched', 'result', table.grain) }}
)

{{ refuse_unless(table.grain and other.grain, "shown_only_if() needs a '-- grain:' line in both tables.") -}}
{% set is_reliable %}follows_reliable{% for estimate in table.declared.estimates[:1] %} and {{ ident(estimate.column) }} is not null{% endfor %}{% endset -%}
{{ printed_table(name, 'assessed', reliable=is_reliable, reliable_by=['every row that it follows is reliable'], **kwargs) }}
{%- endmacro %}

{# Figures that count no one, such as populations, are only rounded. #}
{% macro without_counts(name) -%}
{{ refuse_unless(not declared(name).declared.counts, 'without_counts() would leave the counts unprotected.') -}}
{{ printed_table(name, '(select *, cast(null as varchar) as suppression from %s) as assessed' % _stored(declared(name)), 'unchanged', **kwargs) }}
{%- endmacro %}

{# The table before its release. #}
{% macro _stored(table) %}main.{{ ident(table.short_name) }}{% endmacro %}

{# Its columns that hold a figure, with spaces between. #}
{% macro _figures(table) %}{% for column, role in table.roles.items() if role not in ('label', 'note') %}{{ ident(column) }} {% endfor %}{% endmacro %}

{# A join condition in which NULL matches NULL. #}
{% macro _alike(left, right, columns) -%}
{% for name in columns %}{{ ' and ' if not loop.first }}{{ left }}.{{ ident(name) }} is not distinct from {{ right }}.{{ ident(name) }}
{%- else %}true{% endfor %}
{%- endmacro %}
