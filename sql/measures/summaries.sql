-- Summary statistics of age at onset (completed years), reporting delay (days), follow-up ({{ settings.cohort.time_unit }}) and the
-- cohort's `summarise` columns. A counted row weighs as that many people.
-- title: Summaries
-- method: The mean has t limits, and quartiles distribution-free ones. Skewness and kurtosis are adjusted for sample
--   size, and are 0 for a normal distribution.
-- source: Quartiles interpolate as R and NumPy do by default.
-- grain: {{ cols('variable', 'condition', 'year', summary_groups) }}, measure
-- counts: n
-- estimates: estimate (ci_lower, ci_upper)
-- rests on: cases, cohort
-- release: own file
-- datasets: together
{% set distribution = cols('variable', 'condition', 'year', summary_groups.values(), 'n', 'has_missing', 'has_masked') -%}
with sums as (
    select
        {{ distribution }},
        max(mean) as mean,
        count(observed) = 1 as is_constant,
        min(case when weight = most then observed end) as mode,
        count(case when weight = most then observed end) as modes,
        sum(weight * (observed - mean) * (observed - mean)) as squares,
        sum(weight * (observed - mean) * (observed - mean) * (observed - mean)) as cubes,
        sum(weight * (observed - mean) * (observed - mean) * (observed - mean) * (observed - mean)) as fourth_powers
    from intermediate.ranked_frequencies
    group by {{ distribution }}
),

moments as (
    select
        *,
        t_quantile(1 - {{ alpha }} / 2, n - 1) * (sd / nullif(sqrt(n), 0)) as margin,
        n * cubes / nullif((n - 1) * (n - 2) * power(sd, 3), 0) as skewness,
        (n * (n + 1) * fourth_powers / nullif((n - 1) * power(sd, 4), 0) - 3 * power(n - 1, 2)) / nullif((n - 2) * (n - 3), 0) as kurtosis
    from (select *, case when n <= 1 then null when is_constant then 0 else sqrt(squares / (n - 1)) end as sd from sums) as spread
),

-- Each measure, with the fewest values that it needs.
measures as (
    select {{ distribution }}, 'mean' as measure, mean as estimate, mean - margin as ci_lower, mean + margin as ci_upper, 1 as fewest,
        case when n = 1 then {{ note_text('few_values_for_limits') }} end as remark
    from moments
    union all
    select {{ distribution }}, 'n', n, null, null, 0, null from moments
    union all
    select {{ distribution }}, 'sd', sd, null, null, 2, null from moments
    union all
    select {{ distribution }}, 'skewness', skewness, null, null, 3, case when is_constant then {{ note_text('equal_values') }} end from moments
    union all
    select {{ distribution }}, 'kurtosis', kurtosis, null, null, 4, case when is_constant then {{ note_text('equal_values') }} end from moments
    union all
    select {{ distribution }}, 'mode', mode, null, null, 1, case when modes > 1 then {{ note_text('several_modes') }} end
    from moments
    union all
    select {{ distribution }}, measure, quartile, ci_lower, ci_upper, 1, case when ci_lower + ci_upper is null then {{ note_text('few_values_for_both_limits') }} end
    from intermediate.quartiles
    union all
    select {{ distribution }}, 'iqr', max(quartile) - min(quartile), null, null, 1, null
    from intermediate.quartiles
    group by {{ distribution }}
),

checked as (
    select
        *,
        case
            when has_masked then {{ note_text('masked_count') }}
            when n = 0 and fewest > 0 then {{ note_text('no_values') }}
            when n < fewest then {{ note_text('needs_values', count='fewest') }}
        end as why_null
    from measures
)

select
    variable,       -- What is summarised: age_at_onset, reporting_delay, follow_up or a `summarise` column
    condition,      -- The cases' condition; NULL for the cohort
    checked.year,   -- The cases' year; NULL for the cohort
    {% for name, numbered in summary_groups.items() %}{{ numbered }} as {{ ident(name) }},
    {% endfor -%}
    measure,        -- n, mean, sd, median, q1, q3, iqr, mode, skewness or kurtosis
    {{ estimate_unless_null('The measure') }}
    case when not has_masked then cast(n as bigint) end as n,   -- Cases or people with a value
    nullif(concat_ws('; ',
        coalesce(why_null, remark),
        case when has_missing and not has_masked then {{ note_text('inexact_values') }} end
        {%- if has('intermediate.case_frequencies') %},
        case when share_covered < 1 then {{ note_text('partial_year_plain') }} end
        {%- endif %}
    ), '') as note
from checked
{% if has('intermediate.case_frequencies') -%}
left join (select condition as covered_condition, year, share_covered from facts.conditions join facts.periods using (dataset)) as years
    on covered_condition = checked.condition and years.year = checked.year
{%- endif %}
