-- The risk of the condition before the 75th birthday, at the year's rates, for someone who does not die of anything else.
-- title: Cumulative risk
-- method: The cumulative rate adds up the age-specific rates over each year of age from 0 to 74, and the risk is
--   1 − exp(−cumulative rate). It ignores deaths from other causes. Its limits are those of the cumulative rate, by the normal approximation.
-- source: Day's cumulative rate, as IARC's Rcan works it out.
-- estimates: risk (ci_lower, ci_upper), cumulative_rate, se
-- rests on: cases, rates, population, ages, groups
-- release: own file
-- report:
--   columns: risk * 100 as Cumulative risk before age 75, %
-- grain: {{ keys }}
{{ skip_unless(given('population', 'age') or given('population', 'age_group'), 'the population has no ages') -}}
with layouts as (
    select condition, count(*) as bands, min(age_from) = 0 and max(age_to) = 75 as runs_to_74, max(band_years) as widest_band
    from intermediate.age_bands
    where age_from < 75
    group by condition
),

sums as (
    select
        {{ keys.of('strata') }},
        count(case when person_years > 0 then 1 end) as peopled_bands,
        {{ total('band_years * cases / nullif(person_years, 0)') }} as summed_rate,
        {{ total('cases * power(band_years / nullif(person_years, 0), 2)') }} as variance
    from intermediate.group_strata as strata
    join intermediate.age_bands as bands on {{ same('bands', 'strata', 'condition', 'age_from') }}
    where age_to <= 75
    group by {{ keys.of('strata') }}
),

rates as (
    select
        groups.*,
        layouts.* exclude (condition),
        peopled_bands,
        {{ has_specific_rates() }} as has_specific_rates,
        case when {{ has_specific_rates() }} and runs_to_74 and peopled_bands = bands then summed_rate end as cumulative_rate,
        case when {{ has_specific_rates() }} and runs_to_74 and peopled_bands = bands then sqrt(variance) end as se
    from intermediate.group_totals as groups
    left join layouts on layouts.condition = groups.condition
    left join sums on {{ same('sums', 'groups', keys) }}
)

select
    {{ keys }},
    cumulative_rate,                        -- The sum of the rates at each age from 0 to 74, unscaled
    se,                                     -- Its standard error
    1 - exp(-cumulative_rate) as risk,      -- Risk before age 75, unscaled: 0.05 is 1 in 20
    case when cumulative_rate is not null then 1 - exp(-greatest(cumulative_rate - {{ z }} * se, 0)) end as ci_lower,
    case when cumulative_rate > 0 then 1 - exp(-(cumulative_rate + {{ z }} * se)) end as ci_upper,
    nullif(concat_ws('; ',
        {{ age_notes('rates') }},
        case when has_specific_rates and not coalesce(runs_to_74, false) then {{ note_text('bands_miss_74') }} end,
        case when has_specific_rates and runs_to_74 and coalesce(peopled_bands, 0) < bands then {{ note_text('empty_band') }} end,
        case when cumulative_rate = 0 then {{ note_text('no_case_no_limit') }} end,
        case when cumulative_rate > 0 and widest_band > 15 then {{ note_text('rough_risk') }} end
    ), '') as note
from rates
