-- Each group's abridged life table, by Chiang's second method, for one person at the first age.
-- grain: {{ keys }}, age_from
{{ skip_unless(settings.measures.total_deaths, 'total_deaths is not set') -}}
with rates as (
    select
        {{ keys.of('groups') }},
        bands.age_from,
        age_to,
        band_years,
        strata.cases as deaths,
        coalesce(strata.person_years, 0) as person_years,
        strata.cases / nullif(strata.person_years, 0) as death_rate,
        case when bands.age_from = 0 then 0.1e0 else 0.5e0 end as share_lived   -- The part of the band lived by those who die in it
    from intermediate.group_totals as groups
    join intermediate.age_bands as bands on bands.condition = groups.condition
    left join intermediate.group_strata as strata on {{ same('strata', 'groups', keys) }} and strata.age_from = bands.age_from
    where {{ is_named('groups.condition', [settings.measures.total_deaths]) }}
),

risks as (
    select *, least(1, band_years * death_rate / (1 + (1 - share_lived) * band_years * death_rate)) as dying
    from rates
),

survivors as (
    select
        *,
        case when bool_or(dying = 1) over younger then 0e0 else exp(coalesce(sum(ln(nullif(1 - dying, 0))) over younger, 0)) end as alive
    from risks
    window younger as (partition by {{ keys }} order by age_from rows between unbounded preceding and 1 preceding)
)

select
    *,
    case
        when band_years is null then alive / nullif(death_rate, 0)
        else alive * band_years * (1 - (1 - share_lived) * dying)
    end as years_lived
from survivors
