-- A table of counts does not give a year beside its own months, or quarters beside their weeks. Periods of one length are
-- written alike: 2019-01 and 2019-02 have one form, and 2019 another. The longer periods are those with fewer labels.
-- severity: warning
-- guards: landed.{{ source.name }}
{{ skip_unless(source.name == 'cases' and source.figure, 'the rows are not counts of cases') -}}
{% set stratum = cols(source.keys | reject('in', ['year', 'event_date', 'age', 'age_group']), 'age_from', 'unread_groups', 'in_year') -%}
{% set months = spellings.months.values() | sum(start=[]) | map('truncate', 3, true, '', 0) | join('|') -%}
with periods as (
    {% for entry in source.scanned %}select record, period_text from {{ entry.raw }}{{ ' union all ' if not loop.last }}{% endfor %}
),

forms as (
    select period_text, regexp_replace(regexp_replace(lower(period_text), '(19|20)\d\d', 'y', 'g'), '\d+|({{ months }})\p{L}*', '9', 'g') as form
    from (select distinct period_text from periods) as labels
),

sums as (
    select {{ stratum }}, form, count(distinct period_text) as labels, min(period_text) as example, min(file) as file, sum("count") as cases
    from (select *, coalesce({{ year_of('event_date') }}, year) as in_year from landed.cases) as landed
    join periods using (record) join forms using (period_text)
    where set_aside is null and (select count(distinct form) from forms) > 1
    group by {{ stratum }}, form
)

select 'unmarked-total' as code, longer.in_year as year, min(min(concat(
    longer.file, ': the period ''', longer.example, ''' stands beside shorter ones, such as ''', shorter.example,
    ''', and has as many cases. If it is their total, everyone is counted twice: keep one length of period with `where`.'
))) over () as message
from sums as longer
join sums as shorter on shorter.labels > longer.labels{% for name in stratum %} and shorter.{{ ident(name) }} is not distinct from longer.{{ ident(name) }}{% endfor %}
group by longer.in_year, longer.form, shorter.form
having sum(longer.cases) >= greatest({{ thresholds.source_totals.whole_period }} * sum(shorter.cases), {{ thresholds.source_totals.fewest_nested }})
