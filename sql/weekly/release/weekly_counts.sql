-- A threshold and an expected count are made from earlier weeks, and would give away one that is hidden or not listed.
-- Under `suppress` they are shown only when those weeks all are. Otherwise they are in steps, and need only enough cases.
-- The alert is kept with the week's own count, unless it turns on the cases of the weeks just before, and one of those is hidden.
{% set group = cols('condition', by) -%}
with counts as (
    from {{ with_printed('main.weekly_counts', {'cases': week_cell()}) }}
),

{% if has('intermediate.farrington_thresholds') -%}
-- The week in which a late series turns to Farrington would date its first case, or that of a group within it.
telling as (
    select {{ group }}, true as is_telling
    from intermediate.late_series
    where condition in (
        select condition
        from counts
        join (select condition, count(*) as all_weeks from {{ for_each_condition('intermediate.weeks') }} group by condition) using (condition)
        group by {{ group }}
        having count(*) filter (suppression is null) < max(all_weeks)
    )
),

rested as (
    select
        counts.*,
        not (is_judged and is_telling is not null) as method_shown,
        count(*) filter (suppression is null) over {{ ears_baseline(group) }} = {{ ears_weeks() }} as ears_shown,
        count(*) filter (suppression is null) over {{ farrington_baseline(group) }} = {{ farrington_weeks() }} as farrington_shown,
        count(*) filter (suppression is null) over {{ recent_weeks(group) }} = 4 as recent_shown,
        lag(suppression is null, 1, false) over (partition by {{ group }} order by week_start) as week_before_shown
    from counts
    join {{ for_each_condition('intermediate.farrington_calendar') }} using (condition, week_start)
    left join telling using ({{ group }})
),

assessed as (
    select
        *,
        method_shown and ({{ has_ample_baseline() }} or case method
            when 'ears' then ears_shown
            when 'farrington' then farrington_shown
            else farrington_shown and week_before_shown
        end) as baseline_shown,
        cases = 0 or method_shown and method = 'ears' or (
            (cases >= {{ fewest_recent_cases() }} or recent_shown)
            {%- if settings.nightly.alerts == 'farrington-pooled' %} and week_before_shown{% endif %}
        ) as alert_shown
    from rested
)
{%- else -%}
assessed as (
    select
        *,
        {{ has_ample_baseline() }} or count(*) filter (suppression is null) over {{ ears_baseline(group) }} = {{ ears_weeks() }} as baseline_shown,
        true as method_shown,
        true as alert_shown
    from counts
)
{%- endif %}

{# The printed count is above the printed threshold just when the true one is above the true. -#}
{% set stepped_threshold = to_step('threshold', 'greatest(1, %s)' % step_for('(threshold - expected) / 3')) -%}
{% set threshold = 'threshold' if suppresses() else 'if(cases > threshold, least(%s, printed_cases - 1), greatest(%s, printed_cases))' % (stepped_threshold, stepped_threshold) -%}
select
    {{ cols(group, 'week_year', 'week', 'week_start') }},
    printed_cases as cases,
    {{ shown('round(%s, 1)' % threshold, 'suppression is null and baseline_shown and threshold is not null') }} as threshold,
    {{ shown('alert', 'suppression is null and alert_shown') }} as alert,
    {{ released_note(
        'note',
        ('not alert_shown', note_words('hidden_alert_weeks')),
        ('not method_shown or threshold is not null and not baseline_shown', note_words('hidden_threshold_weeks')),
    ) }} as note,
    suppression,
    coalesce(printed_cases >= 10, false) as reliable,    -- {{ reliable_means('count') }}
    {{ shown('round(%s, 1)' % expected_in_steps(), 'suppression is null and baseline_shown') }} as expected,
    {{ shown('method', 'suppression is null and method_shown') }} as method
from assessed
