-- What was read, for the next run to hold its own against: the newest report, rows by file and by day, and cases by
-- condition and by place. Replaced and withdrawn reports count too, so a correction on a new row lowers no count.
-- records: no
{% set cells = "(select * from intermediate.case_cells where set_aside is null or set_aside in ('superseded', 'status_not_counted'))" -%}
select 'file' as kind, cast(file as varchar) as label, 0 as year, count(*) as amount from landed.cases group by file
union all
select 'report_date', coalesce(cast(newest_report as varchar), ''), 0, 1 from meta.freshness
union all
select 'event_date', coalesce(cast(event_date as varchar), ''), coalesce(year, 0), row_count from intermediate.report_days
{% for name in cols('condition', by.without('sex')) -%}
{% set first_year = 0 if name == 'condition' else '%s - %s' % (year_of(as_of), thresholds.reports_gone.earlier_years) -%}
union all
select {{ literal(name) }}, cast({{ ident(name) }} as varchar), case when year >= {{ first_year }} then year else 0 end, coalesce(sum("count"), 0)
from {{ '(%s)' % by_condition(cells) if name == 'condition' else cells }} as cases
where cast({{ ident(name) }} as varchar) <> 'Unknown'
group by 2, 3
{% endfor %}
