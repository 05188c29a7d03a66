-- The survival that patients would have if only their excess mortality, over the population's, could kill them.
-- title: Net survival
-- method: The excess hazard in each month since entry is the patients' death rate less that of the population of their sex,
--   age and year. Pohar Perme's estimator weights each patient by the inverse of their expected survival; Ederer II does not.
--   Intervals are on the log-log scale, or on the log scale where survival is 1 or more.
--   {% if settings.cohort.net_survival and settings.cohort.net_survival.period %}These are period estimates, from the follow-up in {{ settings.cohort.net_survival.period | join(' to ') }} alone.{% else %}All follow-up counts.{% endif %}
--   {% if settings.cohort.net_survival and settings.cohort.net_survival.standard %}Standardised survival weights five groups of age at entry by International Cancer Survival Standard {{ settings.cohort.net_survival.standard[-1] }}.{% else %}It is not standardised for age.{% endif %}
-- source: Pohar Perme, Stare and Estève 2012, in the hazard form of R's popEpi; Corazziari, Quinn and Capocaccia 2004.
-- counts: at_risk
-- estimates: survival (ci_lower, ci_upper) as proportion, se as proportion
-- rests on: cohort, cohort_ages, cohort_smr, reference_rates, comparator{{ ', cases, rates, population' if not has('landed.reference_rates') }}
-- release: own file
-- report:
--   columns: survival * 100
{% set group = cols('outcome', cohort.fixed) -%}
-- grain: {{ group }}, estimator, age_group, time
with every_row as (
    select {{ group }}, estimator, age_group, standard_share, time
    from (select distinct {{ group }} from intermediate.risk_set_changes) as cohorts
    cross join (values ('pohar-perme'), ('ederer2')) as estimators(estimator)
    cross join (select age_group, standard_share from intermediate.net_age_groups union all select 'All', null) as ages
    cross join intermediate.net_times
),

by_age as (
    select
        {{ cols(group, 'estimator', 'age_group', 'time').of('every_row') }},
        standard_share,
        coalesce(at_risk, 0) as at_risk,
        {{ cols('survival', 'se', 'has_unrated', 'is_impossible', 'is_heavy', 'is_heaped', 'is_stretched') }}
    from every_row
    left join intermediate.net_counts as counts on {{ same('counts', 'every_row', group, 'age_group', 'time') }}
    left join intermediate.net_curves as curves on {{ same('curves', 'every_row', group, 'estimator', 'age_group', 'time') }}
),

estimates as (
    select * exclude (standard_share) from by_age
    union all
    select
        {{ group }},
        estimator,
        'Standardised',
        time,
        cast(sum(at_risk) as bigint),
        {{ total('standard_share * survival') }},
        sqrt({{ total('power(standard_share * se, 2)') }}),
        bool_or(has_unrated),
        bool_or(is_impossible),
        bool_or(is_heavy),
        bool_or(is_heaped),
        bool_or(is_stretched)
    from by_age
    where standard_share is not null
    group by {{ group }}, estimator, time
),

-- The standard starts at 15.
with_others as (
    select distinct {{ group }}, true as has_others from intermediate.net_members where age_group = 'Other'
),

-- Among these there may be deaths.
unlisted as (
    select count(*) > 0 as has_unlisted
    from intermediate.outcome_values
    where found_in = 'cohort' and not is_event and not {{ reads_as_censoring('outcome_value') }}
),

assessed as (
    select estimates.*, unfit_because, has_others, has_unlisted, nullif(se, 0) / nullif(survival, 0) as log_se
    from estimates
    join intermediate.net_outcomes as outcomes on outcomes.outcome = estimates.outcome
    left join with_others on {{ same('with_others', 'estimates', group) }}
    cross join unlisted
)

select
    {{ group }},
    estimator,      -- pohar-perme, or ederer2, which is steadier but leans towards the younger patients' survival
    age_group,      -- Age at first entry; All; or Standardised, the weighted mean of the age groups
    time,           -- Time since first entry, in {{ settings.cohort.time_unit }}
    case when unfit_because is null then at_risk end as at_risk,    -- Patients whose follow-up counts at this time
    survival,       -- Net survival, by {{ settings.cohort.time_unit }} since entry; above 1 if the patients outlive the population
    se,             -- Its standard error
    case when survival >= 1 then survival * exp(-{{ z }} * log_se) else {{ log_log_limit('survival', 'power(log_se, 2)', 1) }} end as ci_lower,
    case when survival >= 1 then survival * exp({{ z }} * log_se) else {{ log_log_limit('survival', 'power(log_se, 2)', -1) }} end as ci_upper,
    coalesce(unfit_because, nullif(concat_ws('; ',
        case
            when is_impossible then {{ note_text('impossible_survivors') }}
            when survival is null and age_group = 'Standardised' then {{ note_text('age_group_without_estimate') }}
            when survival is null then {{ note_text('empty_month') }}
            when log_se is null then {{ note_text('needs_deaths_and_survivors') }}
        end,
        case when has_unrated then {{ note_text('unrated_follow_up') }} end,
        case when survival is not null then nullif(concat_ws('; ',
            case when survival > 1 then {{ note_text('outlive_reference') }} end,
            case when is_heavy then {{ note_text('heavy_weights') }} end,
            case when is_heaped then {{ note_text('heaped_deaths') }} end,
            case when is_stretched then {{ note_text('stretched_reference') }} end,
            case when has_others and age_group = 'Standardised' then {{ note_text('unstandardised_patients') }} end,
            case when has_unlisted then {{ note_text('unlisted_outcomes') }} end
        ), '') end
    ), '')) as note
from assessed
