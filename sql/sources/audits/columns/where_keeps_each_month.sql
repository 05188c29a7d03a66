-- `where` leaves no whole month out of a year that stays in the rates.
-- severity: warning
-- guards: landed.{{ source.name }}
{{ skip_unless(left_out and column.kind == 'date', '`where` tests no date') -}}
with kept as (
    select distinct make_date(year(event_date), month(event_date), 15) as mid_month from landed.cases where set_aside is null and event_date is not null
),

lost as (
    select {{ year_of('label') }} as year, min(label) over () as first_day, sum(cases) over () as all_cases
    from {{ left_out.table }}
    where {{ year_of('label') }} in (select {{ year_of('mid_month') }} from kept)
        and make_date(year(label), month(label), 15) not in (select mid_month from kept)
        and label <= {{ literal(today) }}{% if settings.cases.covers %} and label between {{ literal(settings.cases.covers[0]) }} and {{ literal(settings.cases.covers[1]) }}{% endif %}
)

select 'one-sided-filter' as code, year, concat(
    'sources.cases.where leaves out whole months, from ', left(cast(first_day as varchar), 7), ' (cases: ', {{ with_commas('all_cases') }},
    '), but the person-years are for the whole year, so the rates are too low. Use `covers` under [cases] instead. For a pause in reports, use `gaps` there.'
) as message
from lost
