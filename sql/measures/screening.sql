-- The validity of screening tests.
-- title: Screening
-- method: Proportions have {{ confidence_level() }} intervals by {{ interval_method(settings.rates.proportion_interval) }}, likelihood ratios Wald
--   intervals on the log scale, and kappa normal ones. A predictive value at an assumed prevalence follows from Bayes's
--   theorem, and takes its limits from the likelihood ratio's.
-- source: Kappa's variance is that of Fleiss, Cohen and Everitt.
-- grain: study, measure, assumed_prevalence
-- counts: true_positive, false_positive, false_negative, true_negative
-- estimates: estimate (ci_lower, ci_upper)
-- rests on: screening
-- release: own file
-- report: table for each study
--   section: Screening tests
--   unit: Ratios have no unit; other measures name theirs
--   columns: sensitivity * 100 as Sensitivity, %; specificity * 100 as Specificity, %;
--     ppv * 100 as Positive predictive value, %; npv * 100 as Negative predictive value, %; prevalence * 100 as Prevalence, %;
--     positive_likelihood_ratio as Likelihood ratio of a positive result;
--     negative_likelihood_ratio as Likelihood ratio of a negative result; kappa as Agreement (kappa)
with studies as (
    select * from intermediate.screening_tables
),

proportions as (
    select study, 'sensitivity' as measure, tp as x, ill as n, {{ note_text('nobody_ill') }} as if_none from studies
    union all select study, 'specificity', tn, well, {{ note_text('nobody_well') }} from studies
    union all select study, 'ppv', tp, positive, {{ note_text('nobody_with_result', result="'positive'") }} from studies
    union all select study, 'npv', tn, negative, {{ note_text('nobody_with_result', result="'negative'") }} from studies
    union all select study, 'prevalence', ill, tested, {{ note_text('nobody_tested') }} from studies
    union all select study, 'apparent_prevalence', positive, tested, {{ note_text('nobody_tested') }} from studies
),

results as (
    select study, ill, well, 'positive' as result, tp as among_ill, fp as among_well from studies
    union all select study, ill, well, 'negative', fn, tn from studies
),

likelihood_ratios as (
    select
        *,
        {{ proportion_ratio('among_ill', 'ill', 'among_well', 'well') }} as ratio,
        nullif({{ proportion_ratio_variance('among_ill', 'ill', 'among_well', 'well') }}, 0) as log_variance
    from results
),

-- Those for whom a result would be right and wrong, in proportion, at each assumed prevalence.
predictions as (
    select
        *,
        case result when 'positive' then prevalence * among_ill * well else (1 - prevalence) * among_well * ill end as is_right,
        case result when 'positive' then (1 - prevalence) * among_well * ill else prevalence * among_ill * well end as is_wrong
    from likelihood_ratios
    cross join ({{ rows(settings.measures.screening_prevalence | unique | list, prevalence='double') }}) as assumed
),

kappas as (
    select
        study, tested, kappa,
        case when kappa_variance > 1e-18 and tested > greatest(ill, well, positive, negative) then {{ z }} * sqrt(kappa_variance) end as margin
    from studies
),

measures as (
    select
        study, measure, cast(null as double) as assumed_prevalence,
        x / nullif(n, 0) as estimate,
        case when n > 0 then {{ proportion_limit('x', 'n', '-') }} end as ci_lower,
        case when n > 0 then {{ proportion_limit('x', 'n', '+') }} end as ci_upper,
        case when n is null then {{ note_text('masked_count') }} when n = 0 then if_none end as why_null,
        cast(null as varchar) as remark
    from proportions
    union all
    select
        study, concat(result, '_likelihood_ratio'), null,
        ratio, {{ log_limit('ratio', 'log_variance', '-') }}, {{ log_limit('ratio', 'log_variance', '+') }},
        case
            when ill + well is null then {{ note_text('masked_count') }}
            when among_ill * among_well = 0 then {{ note_text('zero_with_result', result='result') }}
        end,
        case when log_variance is null then {{ note_text('zero_variance') }} end
    from likelihood_ratios
    union all
    select
        study, 'kappa', null,
        kappa, case when kappa - margin < -1 then -1 else kappa - margin end, case when kappa + margin > 1 then 1 else kappa + margin end,
        case
            when tested is null then {{ note_text('masked_count') }}
            when kappa is null then {{ note_text('one_class') }}
        end,
        case when margin is null then {{ note_text('zero_variance') }} end
    from kappas
    union all
    select
        study, case result when 'positive' then 'ppv_at_prevalence' else 'npv_at_prevalence' end, prevalence,
        is_right / nullif(is_right + is_wrong, 0),
        1 / (1 + {{ log_limit('is_wrong / nullif(is_right, 0)', 'log_variance', '+') }}),
        1 / (1 + {{ log_limit('is_wrong / nullif(is_right, 0)', 'log_variance', '-') }}),
        case
            when ill + well is null then {{ note_text('masked_count') }}
            when ill * well = 0 then {{ note_text('needs_ill_and_well') }}
            when among_ill + among_well = 0 then {{ note_text('nobody_with_result', result='result') }}
        end,
        case when log_variance is null then {{ note_text('zero_cell_no_limits') }} end
    from predictions
)

select
    study,                                  -- The study
    measure,                                -- What is measured, such as sensitivity
    assumed_prevalence,                     -- The prevalence that a measure ending in _at_prevalence assumes
    {{ estimate_unless_null() }}
    cast(tp as bigint) as true_positive,    -- Ill, and tested positive
    cast(fp as bigint) as false_positive,   -- Well, but tested positive
    cast(fn as bigint) as false_negative,   -- Ill, but tested negative
    cast(tn as bigint) as true_negative,    -- Well, and tested negative
    coalesce(why_null, remark) as note
from measures
join studies using (study)
