-- A row is hidden with its week, since the nowcast times the share gives the count. The share is a ratio of sums over
-- the earlier weeks, whose digits could fix one that is hidden, so the estimates need all of those to be shown.
-- Why there is no nowcast can tell of the newest week too. With rounding, the nowcast is scaled as the count is.
{% set group = cols('condition', by) -%}
with weeks as (
    select * from {{ for_each_condition('intermediate.nowcast_weeks') }} where weeks_ago between 0 and {{ settings.nightly.nowcast.delay_weeks - 1 }}
),

history as (
    select
        {{ group }},
        count(*) filter (weeks_ago > 0) = max(earlier_weeks) as earlier_weeks_shown,
        count(*) = max(all_weeks) as all_weeks_shown
    from release.weekly_counts
    join (select *, count(*) filter (weeks_ago > 0) over own as earlier_weeks, count(*) over own as all_weeks from weeks window own as (partition by condition))
        using (condition, week_start)
    where suppression is null
        {% if has_gaps %}and ({{ group }}, week_start) not in (select ({{ group }}, week_start) from intermediate.silent_week_counts){% endif %}
    group by {{ group }}
),

assessed as (
    select
        estimated.*,
        counts.suppression,
        counts.threshold is not null as threshold_shown,
        coalesce(if(estimated.nowcast is null, all_weeks_shown, earlier_weeks_shown), false) as history_shown
    from main.nowcast as estimated
    join release.weekly_counts as counts using ({{ group }}, week_start)
    left join history using ({{ group }})
)

{% set is_shown = 'suppression is null and history_shown' -%}
select
    {{ group }},
    week_start,
    {{ shown(printed('reported')) }} as reported,
    {{ shown('round(share_reported, 3)', is_shown) }} as share_reported,
    {% for column in ['nowcast', 'ci_lower', 'ci_upper'] -%}
    {{ shown('round(%s * %s)' % (column, rounding_factor('reported')), is_shown) }} as {{ column }},
    {% endfor -%}
    {{ shown('likely_alert', is_shown ~ ' and threshold_shown') }} as likely_alert,
    {{ released_note('note', ('not history_shown', note_words('hidden_nowcast_weeks'))) }} as note,
    suppression,
    {{ is_reliable('reported', 'assessed.nowcast', is_shown, 'assessed.ci_lower', 'assessed.ci_upper') }}
        as reliable    -- {{ reliable_means('ratio') }}
from assessed
