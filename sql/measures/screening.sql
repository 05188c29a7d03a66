-- The validity of screening tests. Proportions have {{ settings.rates.proportion_interval }} limits, likelihood ratios Wald limits on the log scale,
-- and kappa normal limits. A predictive value at an assumed prevalence follows from Bayes's theorem, and takes its
-- limits from the likelihood ratio's.
-- grain: study, measure, assumed_prevalence
{% set row = 'study, tp, fp, fn, tn' -%}
{% set unknown = "case when %s is null then 'contains a hidden count' %s end" -%}
with tables as (
    select * from intermediate.screening_tables
),

proportions as (
    {% for measure, x, n, if_none in [
        ('sensitivity', 'tp', 'ill', 'nobody is ill'),
        ('specificity', 'tn', 'well', 'nobody is well'),
        ('ppv', 'tp', 'positive', 'nobody tested positive'),
        ('npv', 'tn', 'negative', 'nobody tested negative'),
        ('prevalence', 'ill', 'tested', 'nobody was tested'),
        ('apparent_prevalence', 'positive', 'tested', 'nobody was tested'),
    ] -%}
    select {{ row }}, '{{ measure }}' as measure, {{ x }} as x, {{ n }} as n, '{{ if_none }}' as if_none from tables
    {{ 'union all' if not loop.last }}
    {% endfor %}
),

ratios as (
    {% for result, x1, x0 in [('positive', 'tp', 'fp'), ('negative', 'fn', 'tn')] -%}
    select {{ row }}, {{ measured_ratio(
        result ~ '_likelihood_ratio', result ~ '_ratio', result ~ '_variance',
        unknown % ('tested', "when %s * %s = 0 then 'a zero cell among those who tested %s'" % (x1, x0, result))
    ) }}
    from tables
    {{ 'union all' if not loop.last }}
    {% endfor %}
),

assumed as (
    select tables.*, prevalence
    from tables
    cross join ({{ rows(settings.measures.screening_prevalence | unique | list, prevalence='double') }}) as given
),

measures as (
    select {{ row }}, cast(null as double) as assumed_prevalence, measure,
        {{ divide('x', 'n') }} as estimate,
        case when n > 0 then {{ proportion_limit('x', 'n', '-') }} end as ci_lower,
        case when n > 0 then {{ proportion_limit('x', 'n', '+') }} end as ci_upper,
        {{ unknown % ('n', 'when n = 0 then if_none') }} as note
    from proportions
    union all
    select {{ row }}, null, measure, estimate, ci_lower, ci_upper, note from ratios
    union all
    {% set margin = z ~ ' * sqrt(case when kappa_variance > 1e-18 and tested > greatest(ill, well, positive, negative) then kappa_variance end)' -%}
    select {{ row }}, null, {{ measured(
        'kappa', 'kappa',
        ['case when kappa - %s < -1 then -1 else kappa - %s end' % (margin, margin), 'case when kappa + %s > 1 then 1 else kappa + %s end' % (margin, margin)],
        unknown % ('tested', "when kappa is null then 'everyone is in one class, so chance alone gives full agreement'"),
        "case when %s is null then 'the variance is zero, so there are no limits' end" % margin
    ) }}
    from tables
    {% for measure, result, right, wrong in [
        ('ppv_at_prevalence', 'positive', 'prevalence * tp * well', '(1 - prevalence) * fp * ill'),
        ('npv_at_prevalence', 'negative', '(1 - prevalence) * tn * ill', 'prevalence * fn * well'),
    ] -%}
    {% set variance = 'case when %s_variance > 0 then %s_variance end' % (result, result) -%}
    {% set odds_wrong = divide(wrong, right) -%}
    union all
    select {{ row }}, prevalence, {{ measured(
        measure, divide(right, right ~ ' + ' ~ wrong),
        [divide(1, '1 + ' ~ log_limit(odds_wrong, variance, '+')), divide(1, '1 + ' ~ log_limit(odds_wrong, variance, '-'))],
        unknown % ('tested', "when ill * well = 0 then 'needs people who are ill and people who are well'
            when %s = 0 then 'nobody tested %s'" % (result, result)),
        "case when %s is null then 'a zero cell leaves no limits' end" % variance
    ) }}
    from assumed
    {% endfor %}
)

select
    study,                                  -- The study
    measure,                                -- What is measured, such as sensitivity
    assumed_prevalence,                     -- The prevalence that a measure ending in _at_prevalence assumes
    estimate,                               -- Its value, unscaled
    ci_lower,
    ci_upper,
    cast(tp as bigint) as true_positive,    -- Ill, and tested positive
    cast(fp as bigint) as false_positive,   -- Well, but tested positive
    cast(fn as bigint) as false_negative,   -- Ill, but tested negative
    cast(tn as bigint) as true_negative,    -- Well, and tested negative
    note
from measures
