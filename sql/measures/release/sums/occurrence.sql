-- Each kind of count adds up over years and groups. Many also repeat or split a count of cases, or one another.
{% set own, cases = occurrence_cell(), case_cell() -%}
{% set in_year = occurrence_cell("'ill in the year'") -%}
with counts as materialized (
    {{ occurrence_counts() }}
)

{% macro link(total, part, along, kinds, test='true') -%}
union all by name
select {{ total }} as total, {{ part }} as part, {{ along }} as along, concat_ws(': ', condition, {{ along }}) as rule
from counts
where count_kind in ({{ literal(kinds) }}) and {{ test }}
{%- endmacro -%}

{% call(year, pooled) year_sums('counts') %}{{ occurrence_cell('count_kind', year, pooled) }}{% endcall %}
{% call(level) group_sums('counts', dimensions, 'true') %}{{ occurrence_cell(rolled_up=level) }}{% endcall %}
{% if 'sex' in by -%}
union all
select {{ cases }}, own_id, 'one sex'
from (
    select * replace (case count_kind when 'males' then 'Male' else 'Female' end as sex), {{ own }} as own_id
    from counts
    where count_kind in ('males', 'females')
)
{%- endif %}
{{ link(cases, own, 'count_kind', ['first onsets', 'deaths']) }}
union all by name
select {{ own }} as total, {{ cases }} as part, 'no one ill' as along from counts where count_kind = 'ill in the year' and count = 0
{{ link(cases, own, "'sexes'", ['males', 'females']) }}
{{ link(case_cell("'0'"), own, "'infants'", ['infant deaths']) }}
{{ link(in_year, own, "'no relapse'", ['first onsets', 'ill at the start']) }}
{{ link(in_year, own, "'no repeat'", ['ill at the start']) }}
{{ link(in_year, cases, "'no repeat'", ['ill in the year']) }}
{{ link(occurrence_cell("'ever ill'"), own, "'none recovered'", ['ill on the day']) }}
{{ link(own, occurrence_cell("'ill in the year'", 'year - 1'), "'none ended'", ['ill at the start']) }}
{% for part in [occurrence_cell("'deaths'"), occurrence_cell("'ill at the start'", 'year + 1')] -%}
{{ link(own, part, "'only deaths end it'", ['ill in the year'], 'year < (select max(year) from counts)') }}
{% endfor -%}
