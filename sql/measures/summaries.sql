-- Summary statistics of age at onset (completed years), reporting delay (days), follow-up ({{ settings.cohort.time_unit }}) and the
-- cohort's `summarise` columns. A counted row weighs as that many people. The mean has t limits, and quartiles
-- distribution-free ones. Skewness and kurtosis are adjusted for sample size, and are 0 for a normal distribution.
{% set group = cols('variable', 'condition', 'year', summary_groups.values()) -%}
-- grain: {{ cols('variable', 'condition', 'year', summary_groups) }}, measure
{% set no_limits, too_few = ['null', 'null'], "coalesce(obstacle, case when n < %d then 'needs at least %d values' %s end)" -%}
{% set no_spread = "when is_constant then 'all the values are equal'" -%}
with distributions as (
    select
        *,
        case when has_hidden then 'contains a hidden count' when n = 0 then 'no values' end as obstacle,
        t_quantile(1 - {{ alpha }} / 2, n - 1) * {{ divide('sd', 'sqrt(n)') }} as margin
    from intermediate.distributions
),

measures as (
    {% for columns in [
        measured('n', 'n', no_limits, "case when has_hidden then obstacle end"),
        measured('mean', 'mean', ['mean - margin', 'mean + margin'], 'obstacle', "case when n = 1 then 'too few values for limits' end"),
        measured('sd', 'sd', no_limits, too_few % (2, 2, '')),
        measured('iqr', 'q3 - q1', no_limits, 'obstacle'),
        measured('mode', 'mode', no_limits, 'obstacle', "case when modes > 1 then 'the lowest of several equally common values' end"),
        measured(
            'skewness', divide('n * deviations_3', '(n - 1) * (n - 2) * power(sd, 3)'), no_limits, too_few % (3, 3, no_spread)
        ),
        measured(
            'kurtosis',
            divide(divide('n * (n + 1) * deviations_4', '(n - 1) * power(sd, 4)') ~ ' - 3 * power(n - 1, 2)', '(n - 2) * (n - 3)'),
            no_limits,
            too_few % (4, 4, no_spread)
        ),
    ] -%}
    select {{ group }}, n, missing, has_hidden, {{ columns }} from distributions
    union all
    {% endfor -%}
    {% for name in ['q1', 'median', 'q3'] -%}
    {% set limits = ['case when %s_lower <= %s then %s_lower end' % (name, name, name), 'case when %s_upper >= %s then %s_upper end' % (name, name, name)] -%}
    select {{ group }}, n, missing, has_hidden, {{ measured(
        name, name, limits, 'obstacle', "case when %s + %s is null then 'too few values for both limits' end" % (limits[0], limits[1])
    ) }}
    from distributions
    {{ 'union all' if not loop.last }}
    {% endfor %}
)

select
    variable,       -- What is summarised: age_at_onset, reporting_delay, follow_up or a `summarise` column
    condition,      -- The cases' condition; NULL for the cohort
    measures.year,  -- The cases' year; NULL for the cohort
    {% for name, numbered in summary_groups.items() %}{{ numbered }} as {{ ident(name) }},
    {% endfor -%}
    measure,        -- n, mean, sd, median, q1, q3, iqr, mode, skewness or kurtosis
    estimate,       -- Its value
    ci_lower,
    ci_upper,
    case when not has_hidden then cast(n as bigint) end as n,   -- Cases or people with a value
    {{ notes(
        ('true', 'note'),
        ('missing > 0 and not has_hidden', "'some have no exact value and are left out'"),
        ('share_covered < 1', "'partial year'") if has('intermediate.case_frequencies') else ('false', "''")
    ) }} as note
from measures
{% if has('intermediate.case_frequencies') -%}
left join intermediate.years as years on years.year = measures.year
{%- endif %}
