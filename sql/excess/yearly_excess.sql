-- The excess of each year's whole weeks. The weeks' errors are not independent: all share the slope, week 53 shares the
-- level of week 52, and a week tends to follow the one before.
-- title: Excess by year
-- method: The sum over the year's whole {{ settings.cases.weeks | upper }} weeks of the observed count less the expected, which comes from least
--   squares on the weeks of {{ excess_years() }}, with a level for each week number and one slope by year. The limits allow for
--   the covariance of the fitted weeks, and for the correlation of each week's residual with the next.
-- source: Karlinsky and Kobak, eLife 2021, for the expected count.
-- labels: whole_weeks
-- counts: observed
-- estimates: excess (ci_lower, ci_upper), expected
-- rests on: cases, rates, weeks, baseline
-- release: own file
-- report:
--   rows: year
--   columns: whole_weeks as Weeks; observed; expected; excess
-- grain: {{ cols('condition', by, 'year') }}
{% set group = cols('condition', by) -%}
with weeks as (
    select
        {{ group.of('weekly') }},
        calendar.counted_in,
        observed,
        expected,
        weekly.note,
        weekly.week_year - mean_year as years_from_mean,
        -- Summed over the weeks, this counts a level that is used twice four times, as its variance is.
        case when weekly.week = 53 then 3 else 1 end / level_weeks as level_variance
    from excess as weekly
    join intermediate.excess_weeks as calendar on calendar.week_start = weekly.week_start
    {{ join_gap_weeks('weekly', 'weekly.week_start') }}
    left join intermediate.excess_levels as levels on {{ same('levels', 'weekly', group) }} and levels.week_level = calendar.week_level
    where is_whole and is_reported and not {{ gapped('has_gap') }}
),

sums as (
    select
        {{ group }},
        counted_in,
        cast(count(*) as integer) as whole_weeks,
        {{ total_count('observed') }} as observed,
        {{ total('expected') }} as expected,
        sum(level_variance) as level_variance,
        sum(years_from_mean) as years_from_mean,
        max(case when expected is null then note end) as why_no_excess,
        bool_or({{ has_note('note', 'still_arriving') }}) as is_open
    from weeks
    group by {{ group }}, counted_in
),

calendar_years as (
    select counted_in, count(*) as listed_weeks, count(case when is_whole and is_reported then 1 end) as covered_weeks
    from intermediate.excess_weeks
    group by counted_in
),

variances as (
    select
        sums.*,
        t_value,
        residual_variance * (whole_weeks + level_variance + {{ divide('power(years_from_mean, 2)', 'year_squares') }}) as if_independent,
        -- (1 + r) / (1 − r) for a long run of weeks, and at most what weeks that all moved together would give.
        least(whole_weeks, greatest(1, {{ divide('1 + autocorrelation', '1 - autocorrelation') }})) as variance_inflation,
        covered_weeks < greatest(52, listed_weeks) as is_part_year,
        whole_weeks < covered_weeks as has_gap
    from sums
    left join intermediate.excess_trends as trends on {{ same('trends', 'sums', group) }}
    join calendar_years on calendar_years.counted_in = sums.counted_in
)

select
    {{ group }},
    counted_in as year,                 -- The year that holds each week's fourth day
    whole_weeks,                        -- The weeks that are added up: those that the data cover whole, with no gap
    observed,                           -- Cases that arose in those weeks
    expected,                           -- Cases that the baseline's seasons and trend would give
    observed - expected as excess,      -- Cases beyond those expected; negative if there were fewer
    observed - expected - t_value * sqrt(if_independent * variance_inflation) as ci_lower,
    observed - expected + t_value * sqrt(if_independent * variance_inflation) as ci_upper,
    coalesce(why_no_excess, nullif(concat_ws('; ',
        case when observed is null then {{ note_text('masked_count') }} end,
        case when is_part_year then {{ note_text('partial_year_of_weeks') }} end,
        case when has_gap then {{ note_text('gap_weeks_left_out') }} end,
        case when is_open then {{ note_text('still_arriving') }} end
    ), '')) as note
from variances
