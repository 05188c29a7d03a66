-- Cases in each week after the baseline, less those that the baseline's seasons and trend would give.
-- title: Excess by week
-- method: The expected count comes from least squares on the weeks of {{ excess_years() }}, with a level for each week number and one
--   slope by year. Week 53 takes the level of week 52. The limits are the observed count less the fit's prediction limits.
-- source: Karlinsky and Kobak, eLife 2021.
-- labels: week_year, week
-- counts: observed
-- estimates: excess (ci_lower, ci_upper) as one_decimal, expected as one_decimal
-- rests on: cases, rates, weeks, baseline
-- release: own file
-- report:
--   rows: week; week_start as Starting
--   columns: observed; expected; excess
-- grain: {{ cols('condition', by, 'week_start') }}
{% set group = cols('condition', by) -%}
with still_arriving as (
    {% if has('nowcast') -%}
    select weeks.condition, weeks.week_start
    from intermediate.open_weeks as weeks
    join nowcast as estimated on {{ same('estimated', 'weeks', 'condition', 'week_start') }}
    where is_open and {{ is_total(by) }} and coalesce(share_reported, 0) < 0.99
    {%- else %}{{ rows([], condition='varchar', week_start='date') }}{% endif %}
),

predicted as (
    select
        {{ group.of('counts') }},
        weeks.*,
        cases as observed,
        mean_cases + yearly_slope * (weeks.week_year - mean_year) as fitted_cases,
        t_value * sqrt(residual_variance * (1 + 1 / level_weeks + {{ divide('power(weeks.week_year - mean_year, 2)', 'year_squares') }}))
            as prediction_margin,
        counts.has_gap,
        case when level_weeks is null or not has_baseline then {{ note_text('thin_excess_baseline') }} else why_no_fit end as why_no_fit,
        still_arriving.week_start is not null as is_open
    from intermediate.excess_counts as counts
    join intermediate.excess_weeks as weeks on weeks.week_start = counts.week_start
    left join intermediate.excess_levels as levels on {{ same('levels', 'counts', group, 'week_level') }}
    left join intermediate.excess_trends as trends on {{ same('trends', 'counts', group) }}
    left join still_arriving on {{ same('still_arriving', 'counts', 'condition', 'week_start') }}
    where not in_baseline
),

assessed as (
    select
        *,
        case
            when is_monthly then {{ note_text('dated_by_month') }}
            when not is_reported then {{ note_text('reports_end_early') }}
            when not is_whole then {{ note_text('partial_week') }}
            when has_gap then {{ note_text('gap_in_week') }}
            when why_no_fit is not null then why_no_fit
            when fitted_cases < -1e-9 then {{ note_text('baseline_below_zero') }}
        end as why_no_excess
    from predicted
),

compared as (
    select *, case when why_no_excess is null then greatest(0, fitted_cases) end as expected from assessed
)

select
    {{ group }},
    week_year,                          -- The year that holds the week's fourth day
    week,                               -- Number of the week in week_year, from 1 to 53
    week_start,                         -- First day of the week
    observed,                           -- Cases that arose in the week
    expected,                           -- Cases that the baseline's seasons and trend would give
    observed - expected as excess,      -- Cases beyond those expected; negative if there were fewer
    observed - expected - prediction_margin as ci_lower,
    observed - expected + prediction_margin as ci_upper,
    case when why_no_excess is not null then {{ note_text('no_excess', reason='why_no_excess') }} else nullif(concat_ws('; ',
        case when observed is null then {{ note_text('masked_count') }} end,
        case when expected < 5 then {{ note_text('few_expected') }} end,
        case when is_open then {{ note_text('still_arriving') }} end
    ), '') end as note
from compared
