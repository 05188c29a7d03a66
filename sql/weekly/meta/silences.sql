-- The ends of the period at which frequent reports plainly fall silent, though `covers` is not set. The silence is plain
-- when it lasts over 28 days and over six times the mean gap between the 20 nearest days with an event (there must be
-- 10), unless two gaps within the data are as long, as with a seasonal disease.
-- grain: side
{{ skip_unless(settings.cases.covers is none, 'covers is set') -}}
{% set limit = thresholds.silence -%}
with days as (
    select
        event_date,
        row_number() over (order by event_date) as from_start,
        row_number() over (order by event_date desc) as from_end,
        {{ days_between('lag(event_date) over (order by event_date)', 'event_date') }} as gap
    from intermediate.report_days
    where event_date <= {{ as_of }}
),

covered as (
    select min(first_day) as first_day, max(last_day) as last_day from intermediate.years where share_covered > 0
),

ends as (
    select
        'start' as side,
        min(event_date) as edge,
        min(first_day) as assumed,
        {{ days_between('min(first_day)', 'min(event_date)') }} as silence,
        count(*) as near_days,
        avg(case when from_start > 1 then gap end) as mean_gap
    from days cross join covered
    where from_start <= {{ limit.edge_days }}
    union all
    select
        'stop' as side,
        max(event_date) as edge,
        max(last_day) as assumed,
        {{ days_between('max(event_date)', 'max(last_day)') }} as silence,
        count(*) as near_days,
        avg(case when from_end < {{ limit.edge_days }} then gap end) as mean_gap
    from days cross join covered
    where from_end <= {{ limit.edge_days }}
)

select
    side,       -- start or stop
    edge,       -- The first or last day with an event
    assumed     -- The day from which, or up to which, person-time is counted
from ends
left join days on days.gap >= ends.silence
where near_days >= {{ limit.fewest_edge_days }} and silence > greatest({{ limit.edge_silence_days }}, {{ limit.edge_times_gap }} * mean_gap)
    and not {{ is_gap_everywhere('assumed', 'assumed') }}
group by side, edge, assumed
having count(days.gap) < {{ limit.seasonal_gaps }}
