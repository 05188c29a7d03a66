-- Measures of association and impact, from two_by_two and from each cohort covariate against its reference.
-- A study gets only those that its design allows. Ratios have Wald limits on the log scale, and differences on
-- their own. Nothing is added to a zero cell: the ratio is NULL. Measures ending in _mh are Mantel–Haenszel
-- estimates over the strata, which in the cohort are those of age and period.
-- grain: study, outcome, exposed, measure
{% set row = 'study, outcome, exposed, unexposed, design, a, n1, c, n0' -%}
{% set good = settings.measures.good_outcomes -%}
{% set no_pairs = "coalesce(obstacle, case when %s * %s = 0 then 'a zero cell: no stratum gives one side of the ratio' end)" -%}
with effects as (
    select * from intermediate.comparison_effects
),

measures as (
    {% for design, kind in [('cohort', 'risk'), ('person-time', 'rate')] -%}
    select {{ row }}, {{ measured_ratio(kind ~ '_ratio', 'ratio', 'ratio_variance', 'ratio_obstacle', 'remark') }}
    from effects where design = '{{ design }}'
    union all
    select {{ row }}, {{ measured(
        kind ~ '_difference', 'difference', ['difference - difference_margin', 'difference + difference_margin'], 'obstacle',
        notes(('true', 'remark'), ('difference_margin is null', "'the variance is zero, so there are no limits'"))
    ) }}
    from effects where design = '{{ design }}'
    union all
    select {{ row }}, {{ measured_ratio(kind ~ '_ratio_mh', 'ratio_mh', 'ratio_mh_variance', no_pairs % ('top', 'bottom')) }}
    from effects where design = '{{ design }}' and is_stratified
    union all
    {% endfor -%}
    select {{ row }}, {{ measured_ratio('odds_ratio', 'odds_ratio', 'odds_variance', 'odds_obstacle', 'remark') }}
    from effects where design <> 'person-time'
    union all
    select {{ row }}, {{ measured_ratio('odds_ratio_mh', 'odds_mh', 'odds_mh_variance', no_pairs % ('odds_top', 'odds_bottom')) }}
    from effects where design <> 'person-time' and is_stratified
    union all
    select {{ row }}, {{ measured(
        'number_needed_to_treat',
        divide(1, 'abs(difference)'),
        [
            divide(1, 'abs(difference) + difference_margin'),
            'case when abs(difference) > difference_margin then ' ~ divide(1, 'abs(difference) - difference_margin') ~ ' end'
        ],
        "coalesce(obstacle, case when difference = 0 then 'the risks are equal' end)",
        notes(
            ('true', "concat(
                case when (difference > 0) = " ~ is_named('coalesce(outcome, study)', good) ~ " then 'benefit' else 'harm' end,
                ': one ', case when difference > 0 then 'more' else 'fewer' end, ' case for this many people exposed'
            )"),
            ('abs(difference) <= difference_margin', "'the limits of the difference include zero, so there is no upper limit'"),
            ('difference_margin is null', "'the variance is zero, so there are no limits'"),
            ('true', 'remark')
        )
    ) }}
    from effects where design = 'cohort'
    union all
    select * from intermediate.impact_fractions
)

select
    study,                                  -- The study in two_by_two, or the cohort's covariate
    outcome,                                -- The cohort's outcome; NULL for two_by_two
    exposed,                                -- The covariate's level; NULL for two_by_two
    unexposed,                              -- The reference level; NULL for two_by_two
    design,                                 -- cohort (people), case-control or person-time
    measure,                                -- What is measured, such as risk_ratio
    estimate,                               -- Its value, unscaled; a rate difference is per unit of person-time
    ci_lower,
    ci_upper,
    cast(a as bigint) as exposed_cases,     -- Cases among the exposed
    n1 as exposed_total,                    -- All the exposed, cases included, or their person-time
    cast(c as bigint) as unexposed_cases,   -- Cases among the unexposed
    n0 as unexposed_total,                  -- All the unexposed, cases included, or their person-time
    note
from measures
