-- Each kind of count adds up over years and groups. Many also repeat or split a count of cases, or one another.
-- Others set a bound on one another, which is a sum like any other in a group and year that reach it.
{% set own, cases = occurrence_cell(), case_cell() -%}
{% set in_year = occurrence_cell("'ill in the year'") -%}
with counts as materialized (
    {{ occurrence_counts() }}
)

{# A sum that ties the counts of these kinds to a total, if it holds for the whole condition. #}
{% macro link(total, part, along, kinds, test='true') -%}
union all by name
select {{ total }} as total, {{ part }} as part, {{ along }} as along, concat_ws(': ', condition, {{ along }}) as rule
from counts
where count_kind in ({{ literal(kinds) }}) and {{ test }}
{%- endmacro -%}

{% call(year, pooled) year_sums('counts') %}{{ occurrence_cell('count_kind', year, pooled) }}{% endcall %}
{% call(level) group_sums('counts', dimensions) %}{{ occurrence_cell(rolled_up=level) }}{% endcall %}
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

{# Each bound's terms add up to zero or more: a sign, a kind of count, and the nearest and furthest years back. -#}
{% set bounds = [
    ('deaths are cases', 1, 'cases', 0, 0), ('deaths are cases', -1, 'deaths', 0, 0),
    ('first onsets are cases', 1, 'cases', 0, 0), ('first onsets are cases', -1, 'first onsets', 0, 0),
    ('the day is in the year', 1, 'ill in the year', 0, 0), ('the day is in the year', -1, 'ill on the day', 0, 0),
    ('the ill were ever ill', 1, 'ever ill', 0, 0), ('the ill were ever ill', -1, 'ill on the day', 0, 0),
    ('ill since last year', 1, 'ill in the year', 1, 1), ('ill since last year', -1, 'ill at the start', 0, 0),
    ('old or new', 1, 'ill at the start', 0, 0), ('old or new', 1, 'cases', 0, 0), ('old or new', -1, 'ill in the year', 0, 0),
    ('all had an onset', 1, 'cases', 0, 999), ('all had an onset', -1, 'ever ill', 0, 0),
    ('the living stay', 1, 'ever ill', 0, 0), ('the living stay', 1, 'deaths', 1, 999), ('the living stay', -1, 'first onsets', 1, 999),
    ('so do the newly ill', 1, 'ever ill', 0, 0), ('so do the newly ill', 1, 'deaths', 1, 999), ('so do the newly ill', -1, 'ill on the day', 0, 0),
    ('so do the newly ill', 1, 'ill at the start', 0, 0), ('so do the newly ill', -1, 'first onsets', 1, 999),
] -%}
union all by name
select
    {{ occurrence_cell('bound', years_pooled='0') }} as total,
    {{ occurrence_cell('term_kind', 'year - years_back') }} as part,
    'bound' as along,
    term_sign as sign
from (
    from counts
    where count_kind = 'ill in the year' and years_pooled = 1{% for name in by %} and {{ ident(name) }} <> 'All'{% endfor %}
)
cross join ({{ rows(bounds, bound='varchar', term_sign='integer', term_kind='varchar', nearest='integer', furthest='integer') }})
cross join lateral unnest(range(nearest, least(furthest, year - (select min(year) from counts)) + 1)) as years(years_back)
