-- A row is hidden with its week, since the nowcast times the share gives the count. The share is a ratio of sums over
-- the earlier weeks, whose digits could fix one that is hidden, so under `suppress` the estimates need all of those
-- to be shown. Why there is no nowcast can tell of the newest week too.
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
        estimated.* replace (round(nowcast) as nowcast, {{ shown('likely_alert', 'counts.threshold is not null') }} as likely_alert),
        counts.suppression,
        counts.cases as printed_reported,
        coalesce(if(estimated.nowcast is null, all_weeks_shown, {{ 'earlier_weeks_shown' if suppresses() else 'true' }}), false) as history_shown
    from main.nowcast as estimated
    join release.weekly_counts as counts using ({{ group }}, week_start)
    left join history using ({{ group }})
)

{{ printed_table(
    'nowcast', 'assessed', figures=1, worked_out={'nowcast': 'round(nowcast * %s)' % printed_share('reported')},
    errors={'nowcast': 'greatest(1, %s)' % error_from_limits(), 'share_reported': 'sqrt(abs(share_reported * (1 - share_reported)) / greatest(7 * nowcast, 1))'},
    withheld={'not history_shown': note_words('hidden_nowcast_weeks')}
) }}
