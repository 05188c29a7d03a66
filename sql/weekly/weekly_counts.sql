-- Cases by week of the event, empty weeks included, with alerts. In a very large project the finer groups have only
-- their latest weeks (max_weekly_rows).
-- title: Weekly alerts
-- method: Weeks are {{ settings.cases.weeks | upper }} weeks.
--   {% if settings.nightly.alerts != 'ears' %}The latest {{ settings.nightly.alert_weeks }} are judged by Farrington flexible (Noufaily and others, 2013): a
--   quasi-Poisson model of the four years before, with seasons and a trend, in which past outbreaks get less weight.
--   A week raises an alert if there are five or more cases in four weeks, and
--   {% if settings.nightly.alerts == 'farrington' %}its count is above the model's
--   {% else %}its count is above the model's {{ '%.3g' % (100 - 100 * settings.nightly.alert_alpha ** 0.5) }}% limit, and its sum with the week before is above the two weeks'
--   {% endif %}{{ '%g' % (100 - 100 * settings.nightly.alert_alpha) }}% limit.
--   Earlier weeks, and series with too little history, are judged by EARS, as follows.{% endif %}
--   A week raises an alert if its count is more than 3.09 standard deviations above
--   the mean of a baseline of {{ ears_weeks() }} weeks, which starts {{ ears_reach() }} weeks before it.
-- source: CDC's Early Aberration Reporting System (EARS), method C2.
-- labels: week_year, week, method
-- counts: cases
-- estimates: threshold as one_decimal, alert as unrounded, expected as one_decimal
-- rests on: cases, weeks
-- looks back: if(method = 'ears', {{ ears_reach() }}, {{ farrington_reach() }})
-- release: own file
-- report:
--   rows: week; week_start as Starting
--   columns: cases as Number; {{ 'expected; ' if settings.nightly.alerts != 'ears' }}threshold; alert
-- grain: {{ cols('condition', by, 'week_start') }}
{% set group = cols('condition', by) -%}
{% set has_farrington = has('intermediate.farrington_thresholds') -%}
with counts as (
    {{ cases_with_totals('facts.week_counts', ['condition', 'week_start']) }}
),

grid as (
    select {{ group }}, week_year, week, week_start, is_partial, is_monthly, weeks_back, weeks_back < weeks_kept as is_kept
    from intermediate.weekly_series
    cross join intermediate.weeks
    where weeks_back < weeks_kept + {{ ears_reach() }}
),

filled as (
    select
        grid.*,
        {% for flag in ['has_gap', 'is_silent', 'follows_gap'] %}{{ gapped(flag) }} as {{ flag }}, {% endfor %}
        case when {{ gapped('is_silent') }} then null when counts.week_start is null then 0 else counts.cases end as cases
    from grid
    left join counts on {{ same('counts', 'grid', group, 'week_start') }}
    {{ join_gap_weeks('grid', 'grid.week_start') }}
),

baselines as (
    select
        *,
        {% if has_farrington -%}
        round(sum(cases) over {{ recent_weeks(group) }}, 6) as recent_cases,
        count(cases) over {{ recent_weeks(group) }} as recent_weeks_known,
        {% endif -%}
        count(cases) over baseline as known_weeks,
        sum(cast(cases as double)) over baseline as baseline_sum,
        sum(cast(cases as double) * cases) over baseline as baseline_squares
    from filled
    window baseline as {{ ears_baseline(group) }}
),

ears as (
    select
        *,
        case when known_weeks = {{ ears_weeks() }} and not follows_gap then baseline_sum / {{ ears_weeks() }} end as ears_expected,
        case when known_weeks = {{ ears_weeks() }} and not follows_gap then {{ ears_threshold('baseline_sum', 'baseline_squares') }} end as ears_threshold
    from baselines
    where is_kept
),

thresholds as (
    {% if has_farrington -%}
    select
        ears.*,
        coalesce(farrington.expected, ears_expected) as expected,
        coalesce(farrington.threshold, ears_threshold) as threshold,
        coalesce(farrington.judged_by, 'ears') as judged_by,
        case
            when farrington.threshold is null or recent_cases >= {{ fewest_recent_cases() }} then true
            when recent_weeks_known = 4 then false
        end as has_enough_cases,
        case
            when farrington.threshold is null and ears.weeks_back < {{ settings.nightly.alert_weeks }} then {{ note_text('short_history') }}
            when weeks_left_out > 0 then {{ note_text('baseline_skips_weeks') }}
        end as baseline_note
    from ears
    left join intermediate.farrington_thresholds as farrington on {{ same('farrington', 'ears', group, 'week_start') }}
    {%- else -%}
    select
        *, ears_expected as expected, ears_threshold as threshold,
        'ears' as judged_by, true as has_enough_cases, cast(null as varchar) as baseline_note
    from ears
    {%- endif %}
)

select
    {{ group }},
    week_year,                      -- The year that holds the week's fourth day
    week,                           -- Number of the week in week_year, from 1 to 53
    week_start,                     -- First day of the week, a {{ 'Monday' if settings.cases.weeks == 'iso' else 'Sunday' }}
    cases,                          -- Cases that arose in the week
    case when not is_monthly then threshold end
        as threshold,               -- The count above which the week raises an alert; NULL without a baseline
    case when cases is not null and not is_monthly then cases > threshold and has_enough_cases end
        as alert,                   -- Whether the cases exceed the threshold, with five in four weeks unless by EARS; NULL if not known
    case when is_monthly then {{ note_text('dated_by_month') }} else nullif(concat_ws('; ',
        case when is_silent then {{ note_text('week_in_gap') }} when has_gap then {{ note_text('week_has_gap') }} end,
        case when cases is null and not is_silent then {{ note_text('masked_count') }} end,
        baseline_note,
        case
            when threshold is null and follows_gap then {{ note_text('gap_in_baseline') }}
            when threshold is null then {{ note_text('no_threshold') }}
        end,
        case when cases > threshold and not has_enough_cases then {{ note_text('few_for_alert') }} end,
        case when cases > threshold and has_enough_cases is null then {{ note_text('alert_left_open') }} end,
        case when is_partial then {{ note_text('partial_week') }} end
    ), '') end as note,
    case when not is_monthly then expected end
        as expected,                -- Cases expected in a whole week: Farrington's fitted mean, or the mean of the EARS baseline
    judged_by as method             -- What judged the week: ears, farrington or farrington-pooled
from thresholds
