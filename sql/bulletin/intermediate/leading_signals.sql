-- The signals that lead an outbreak: those that stand by themselves, and that no other of the same or the next week takes in.
--   A broader one takes it in, unless this one is both later and twice as strong, which may be a new outbreak.
--   Of two that only overlap, the stronger takes the other in. So does an alert, of a weaker total that is only likely.
--   A broader condition never takes in a narrower one, which may be what matters.
-- grain: signal_number
-- datasets: together
with inside_broader as (
    select part.signal_number
    from intermediate.lone_signals as part
    join intermediate.signal_totals as totals on {{ same('totals', 'part', 'signal_number', 'condition') }}
    join intermediate.lone_signals as whole on {{ same('whole', 'totals', 'condition', by) }}
    where not ({{ same('whole', 'part', by) }}) and {{ may_lead('whole', 'part') }}
        and (part.week_start <= whole.week_start or part.strength < 2 * whole.strength)
),

broadest as (
    select * from intermediate.lone_signals where signal_number not in (select signal_number from inside_broader)
),

outdone as (
    select weaker.signal_number
    from broadest as weaker
    join broadest as stronger on stronger.condition = weaker.condition
    where stronger.standing < weaker.standing and {{ may_lead('stronger', 'weaker') }} and {{ share_people('stronger', 'weaker') }}
        and not {{ contains_people('stronger', 'weaker') }}
        and (not {{ contains_people('weaker', 'stronger') }} or stronger.is_alert and not weaker.is_alert and stronger.strength > weaker.strength)
),

leading_weeks as (
    select * from broadest where signal_number not in (select signal_number from outdone)
),

-- A series that leads in several weeks is one outbreak, and is known by the strongest week of its latest run of alerts.
runs as (
    select *, {{ days_between('week_start', 'max(week_start) over alike') }} > 7 * count(*) over later as is_before_a_gap
    from leading_weeks
    window
        alike as (partition by {{ cols('condition', by, 'is_alert') }}),
        later as (partition by {{ cols('condition', by, 'is_alert') }} order by week_start desc rows between unbounded preceding and 1 preceding)
)

select
    {{ cols('signal_number', 'condition', by, 'week_start', 'is_alert') }},
    min(case when not is_before_a_gap then standing end) over (partition by {{ cols('condition', by) }}) as lead_standing
from runs
