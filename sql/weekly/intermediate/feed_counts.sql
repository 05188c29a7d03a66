-- What was read, for the next run to hold its own against: the newest report, rows by file and by day, and cases by
-- condition and by place. Replaced and withdrawn reports count too, so a correction on a new row lowers no count.
-- Those cases are counted by year, and from the start of some recent weeks, whose `year` is minus their days since 1900.
-- records: no
{% set limit, is_read = thresholds.reports_gone, "(set_aside is null or set_aside in ('superseded', 'status_not_counted'))" -%}
{% set labels, this_week = cols('condition', by.without('sex')), week_start_of(as_of) -%}
with reports as (
    select * from intermediate.cases_validated where {{ is_read }} and event_date >= {{ add_days(this_week, -7 * limit.weeks_back[-1]) }}
),

cells as (
    select * from intermediate.case_cells where {{ is_read }}
),

recent as (
    select {{ labels }}, {{ days_between('since', "date '1900-01-01'") }} as year, sum("count") as "count"
    from ({{ by_condition('reports') }}) as cases
    join (select {{ add_days(this_week, '-7 * weeks') }} as since from ({{ rows(limit.weeks_back, weeks='integer') }}) as back) as starts on event_date >= since
    group by {{ labels }}, since
)

select 'file' as kind, cast(file as varchar) as label, 0 as year, count(*) as amount from landed.cases group by file
union all
select 'report_date', coalesce(cast(newest_report as varchar), ''), 0, 1 from meta.freshness
union all
select 'event_date', coalesce(cast(event_date as varchar), ''), coalesce(year, 0), row_count from intermediate.report_days
{% for name in labels %}{% for table in ['(%s)' % by_condition('cells') if name == 'condition' else 'cells', 'recent'] -%}
{% set first_year = 0 if name == 'condition' else '%s - %s' % (year_of(as_of), limit.earlier_years) -%}
union all
select {{ literal(name) }}, cast({{ ident(name) }} as varchar), case when year < 0 or year >= {{ first_year }} then year else 0 end, coalesce(sum("count"), 0)
from {{ table }} as cases
where cast({{ ident(name) }} as varchar) <> 'Unknown'
group by 2, 3
{% endfor %}{% endfor %}
