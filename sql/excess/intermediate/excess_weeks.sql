-- The weeks of the baseline and after it, and whether the data hold each of them whole. The rates stop at the end of the
-- last year with a case, but a week that runs past it is whole if `covers` says so, or if the cases are dated by week.
-- Unless `covers` has ended, nothing says that the days after the last case were reported.
-- A week is counted_in the year that holds its fourth day.
-- grain: week_start
{{ skip_unless(settings.measures.excess_baseline, 'excess_baseline is not set') -}}
{% set baseline, covers, years = settings.measures.excess_baseline, settings.cases.covers, settings.rates.years -%}
with feed as (
    select max(event_date) as last_event, bool_and(event_date = {{ week_start_of('event_date') }}) as is_dated_by_week
    from intermediate.report_days
    where event_date <= {{ as_of }}
),

weeks as (
    select *, {{ add_days('week_start', 6) }} as week_end, {{ year_of_week('week_start') }} as counted_in
    from intermediate.weeks
    where {{ year_of_week('week_start') }} >= {{ baseline[0] }}
),

assessed as (
    select
        week_start,
        week_year,
        week,
        least(week, 52) as week_level,
        cast(counted_in as integer) as counted_in,
        counted_in <= {{ baseline[1] }} as in_baseline,
        bool_or(is_monthly and counted_in <= {{ baseline[1] }}) over () or is_monthly as is_monthly,
        (week_end <= last_event or is_dated_by_week and week_start <= last_event) {% if covers %}or {{ literal(covers[1]) }} <= {{ as_of }}{% endif %} as is_reported,
        not is_partial or (
            week_end <= {{ as_of }}
            {% if covers -%}
            and week_start >= {{ literal(covers[0]) }} and week_end <= {{ literal(covers[1]) }}
            {% if years %}and (is_dated_by_week or {{ year_of('week_end') }} <= {{ years[1] }}){% endif %}
            {%- else -%}
            and is_dated_by_week
            {%- endif %}
            {% if years %}and {{ year_of('week_start') }} >= {{ years[0] }}{% endif %}
        ) as is_whole
    from weeks
    cross join feed
)

select *, count(case when is_fitted then 1 end) over () >= {{ 51 * (baseline[1] - baseline[0] + 1) }} as has_baseline
from (select *, in_baseline and is_whole and is_reported and week <= 52 as is_fitted from assessed) as fitted
