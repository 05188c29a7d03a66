-- Years of life lost to early death, for the conditions that [measures] says are deaths.
-- title: Years of life lost
-- method: Each death before {{ settings.measures.years_lost_before }} loses the years from the middle of its age band to that age. Rates are per
--   {{ thousands(settings.rates.per) }} person-years under that age. The adjusted rate weights them by the standard's share of those ages, and its
--   interval, by {{ interval_method(settings.rates.interval) }}, takes the deaths as Poisson, not the years.
-- source: Romeder and McWhinnie 1977, as in R's epiDeaths.
-- counts: deaths
-- estimates: rate (ci_lower, ci_upper) as rate, crude_rate as rate, years_lost
-- rests on: cases, rates, population, ages, groups, standards
-- release: own file
-- report:
--   caption: Years of life lost before {{ settings.measures.years_lost_before }}
--   unit: Rates per {{ thousands(settings.rates.per) }} person-years under {{ settings.measures.years_lost_before }}, adjusted to the {{ settings.rates.standard_name(settings.rates.standards[0]) }}
--   rows: condition as Cause
--   columns: deaths as Deaths before {{ settings.measures.years_lost_before }}; years_lost; crude_rate; rate as Adjusted rate
-- grain: {{ keys }}, standard
{% set before = settings.measures.years_lost_before -%}
with layouts as (
    select condition, min(age_from) as first_age, max(age_to) as end_age, max(band_years) as widest_band
    from intermediate.years_lost_bands
    group by condition
),

-- A standard cannot be cut inside one of its bands, unless the rates end there anyway.
cut_bands as (
    select distinct condition, standard
    from intermediate.band_overlaps
    where standard_from < {{ before }} and age_from >= {{ before }}
),

counts as (
    select
        {{ keys.of('strata') }},
        {{ total_count('cases') }} as deaths,
        {{ total('years_each * cases') }} as years_lost,
        {{ total('person_years') }} as person_years
    from intermediate.group_strata as strata
    join intermediate.years_lost_bands as bands on {{ same('bands', 'strata', 'condition', 'age_from') }}
    group by {{ keys.of('strata') }}
),

groups as (
    select
        {{ keys.of('groups') }},
        {{ has_aged_cases() }} as has_aged_cases,
        {{ has_specific_rates('groups.person_years') }} as has_specific_rates,
        nullif(concat_ws('; ', {{ age_notes('groups') }}), '') as group_note,
        layouts.* exclude (condition),
        counts.* exclude ({{ keys }}),
        counts.condition is not null as has_bands,
        coalesce({{ has_aged_cases() }} and end_age <= {{ before }}, false){{ ' and not ' ~ has_note(rate_notes('groups'), 'whole_gap') if has_gaps }} as is_counted
    from intermediate.group_totals as groups
    left join layouts on layouts.condition = groups.condition
    left join counts on {{ same('counts', 'groups', keys) }}
    where {{ is_death('groups.condition') }}
),

sums as (
    select groups.*, adjusted.standard, cut_bands.standard is not null as cuts_standard, sums.* exclude ({{ keys }}, standard)
    from groups
    join adjusted_rates as adjusted on {{ same('adjusted', 'groups', keys) }}
    left join cut_bands on {{ same('cut_bands', 'adjusted', 'condition', 'standard') }}
    left join intermediate.years_lost_sums as sums
        on {{ same('sums', 'adjusted', keys, 'standard') }}
        and is_counted and has_specific_rates and groups.person_years > 0 and cut_bands.standard is null
        and (adjusted.rate is not null or adjusted.cases is null)
)

select
    {{ keys }},
    standard,
    case when is_counted then case when has_bands then deaths else 0 end end as deaths,             -- Deaths before {{ before }}
    case when is_counted then case when has_bands then years_lost else 0 end end as years_lost,     -- The years by which they fell short of {{ before }}
    case when is_counted and has_specific_rates then years_lost / nullif(person_years, 0) * {{ per }} end
        as crude_rate,      -- Years lost per {{ thousands(settings.rates.per) }} person-years under {{ before }}
    rate,                   -- Adjusted years lost per {{ thousands(settings.rates.per) }} person-years under {{ before }}
    {{ adjusted_lower(settings.rates.interval) }} as ci_lower,
    {{ adjusted_upper(settings.rates.interval) }} as ci_upper,
    nullif(concat_ws('; ',
        group_note,
        case when has_aged_cases and end_age is null then {{ note_text('no_ages_under_limit') }} end,
        case when has_aged_cases and end_age > {{ before }} then {{ note_text('no_band_ends_at_limit') }} end,
        case when is_counted and (first_age > 0 or end_age < {{ before }})
            then {{ note_text('some_death_ages', first='first_age', last='end_age - 1') }} end,
        case when is_counted and widest_band > 15 then {{ note_text('rough_years') }} end,
        case when rate is not null and weighted_cases < deaths
            then {{ note_text('unweighted_deaths') }} end,
        case
            when rate is not null or not (is_counted and has_specific_rates) or (has_bands and deaths is null) then null
            when coalesce(person_years, 0) = 0 then {{ note_text('no_people_under_limit') }}
            when cuts_standard then {{ note_text('limit_cuts_standard') }}
            else {{ note_text('no_adjusted_rate') }}
        end
        {%- if settings.rates.interval == 'dobson' %},
        case when rate = 0 then {{ note_text('dobson_needs_case') }} end
        {%- endif %}
    ), '') as note
from sums
