-- The years that someone at the start of each age band would go on to live, at the period's death rates.
-- title: Life expectancy
-- method: From an abridged period life table, by Chiang's second method, with normal limits that include the variance of the
--   open age band. It describes the death rates of the period, and is no forecast. None is given for 5,000 person-years or
--   fewer, or with an interval over 20 years wide.
-- source: Chiang 1984; Silcocks, Jenner and Reza 2001; as in PHEindicatormethods.
-- labels: age_group
-- estimates: life_expectancy (ci_lower, ci_upper) as one_decimal
-- rests on: cases, rates, population, ages, groups
-- release: own file
-- report:
--   unit: Further years of life
--   rows: sex as Population
-- grain: {{ keys }}, age_from
with expectancies as (
    select *, sum(years_lived) over older / nullif(alive, 0) as years_ahead
    from intermediate.period_life_table
    window older as (partition by {{ keys }} order by age_from desc)
),

terms as (
    select
        *,
        case
            when deaths = 0 then 0
            when band_years is null then power(alive / death_rate, 2) / deaths
            else power(alive * dying * ((1 - share_lived) * band_years + lead(years_ahead) over in_order), 2) * (1 - dying) / deaths
        end as variance_term
    from expectancies
    window in_order as (partition by {{ keys }} order by age_from)
),

estimates as (
    select
        *,
        {{ z }} * sqrt(sum(coalesce(variance_term, 0)) over older) / nullif(alive, 0) as margin,
        max(age_from) over whole as last_age,
        bool_or(alive = 0) over whole as dies_out,
        bool_or(age_from = 0 and age_to > 1) over whole as lacks_infants,
        case
            when not bool_or(band_years is null) over whole then {{ note_text('oldest_band_closed') }}
            when max(band_years) over whole > 10 or max(age_from) over whole < 65
                then {{ note_text('bands_too_wide') }}
            when min(person_years) over whole = 0 then {{ note_text('empty_band') }}
            when bool_or(deaths is null) over whole then {{ note_text('unknown_band_deaths') }}
            when sum(person_years) over whole <= 5000 then {{ note_text('few_person_years') }}
            when max(death_rate) over whole > 1 then {{ note_text('more_deaths_than_people') }}
            when bool_or(band_years is null and deaths = 0) over whole then {{ note_text('no_oldest_deaths') }}
            when alive = 0 or band_years is not null and dying = 1 then {{ note_text('died_out') }}
        end as table_fault
    from terms
    window whole as (partition by {{ keys }}), older as (partition by {{ keys }} order by age_from desc)
),

assessed as (
    select
        estimates.*,
        nullif(concat_ws('; ', {{ age_notes('groups') }}), '') as group_note,
        {{ has_specific_rates('groups.person_years') }} as has_specific_rates,
        case
            when cases_of_unknown_age / nullif(cases, 0) > 0.05 then {{ note_text('many_unknown_death_ages') }}
            when table_fault is not null then table_fault
            when 2 * margin > 20 then {{ note_text('interval_too_wide') }}
        end as why_null
    from estimates
    join intermediate.group_totals as groups on {{ same('groups', 'estimates', keys) }}
),

given as (
    select *, case when has_specific_rates and why_null is null then years_ahead end as life_expectancy from assessed
)

select
    {{ keys }},
    {{ age_label('age_from', 'age_to') }} as age_group,
    age_from,
    life_expectancy,        -- Further years of life, from the first age of the band
    case when life_expectancy is not null then greatest(life_expectancy - margin, 0) end as ci_lower,
    life_expectancy + margin as ci_upper,
    nullif(concat_ws('; ',
        group_note,
        case when has_specific_rates then why_null end,
        case when life_expectancy is not null and lacks_infants and age_from = 0 then {{ note_text('no_infant_band') }} end,
        case when life_expectancy is not null and dies_out then {{ note_text('dies_out') }} end,
        case when life_expectancy is not null and last_age < 85 then {{ note_text('early_open_band') }} end
    ), '') as note
from given
