-- The weeks that raise an alert in the latest four, or are likely to, gathered into outbreaks for the bulletin. Each goes
-- with the nearest leading series that shares its cases.
-- grain: {{ cols('outbreak_number', 'condition', by, 'week_start') }}
-- datasets: together
with nearest as (
    select members.signal_number, lead_standing
    from intermediate.signals as members
    join intermediate.nested_conditions on broader = members.condition
    join intermediate.leading_signals as leads on leads.condition = narrower
    where {{ share_people('leads', 'members') }} and (leads.is_alert or not members.is_alert)
    qualify row_number() over (
        partition by members.signal_number
        order by abs({{ days_between('leads.week_start', 'members.week_start') }}), leads.signal_number <> members.signal_number, narrower <> broader, lead_standing
    ) = 1
)

select
    cast(dense_rank() over (order by coalesce(lead_standing, standing)) as integer) as outbreak_number,   -- From the strongest
    {{ cols('condition', by) }},
    week_start,     -- First day of the week
    coalesce(lead_standing, standing) = standing as is_lead,    -- Whether this series and week stand for the outbreak
    is_alert,       -- False if the week is only likely to alert
    strength        -- Its cases, or else its nowcast's lower limit, less those expected, over the threshold less those expected
from intermediate.signals
left join nearest using (signal_number)
