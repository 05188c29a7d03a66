-- Mid-year populations by age band.
-- title: Populations
-- method: A year's population is the estimate for its midpoint, or else lies on the straight line between the estimates on
--   either side. Beyond the first or the last, that estimate is carried for up to two years.
-- source: Linear interpolation.
-- labels: age_group, method
-- estimates: population as one_decimal
-- rests on: population
-- release: without_counts()
-- grain: year, {{ cols(by, 'age_from') }}
with banded as (
    select
        year,
        {{ cols(by, 'age_from') }},
        age_to,
        {{ total('population') }} as population,
        bool_or(method is null) as out_of_reach,
        bool_or(method = 'carried') as carried,
        bool_or(method = 'interpolated') as interpolated
    from intermediate.midyear_population as people
    join intermediate.ages as ages on ages.age = people.cut_age
    group by year, {{ cols(by, 'age_from') }}, age_to
)

select
    year,                                       -- The year
    {% for name in by -%}
    {{ ident(name) }},                          -- The stratum's {{ name }}
    {% endfor -%}
    {{ age_label('age_from', 'age_to') }} as age_group,
    age_from,
    population,                                 -- People at the year's midpoint
    case
        when out_of_reach then null
        when carried then 'carried'
        when interpolated then 'interpolated'
        else 'given'
    end as method,                              -- given, interpolated or carried
    nullif(concat_ws('; ',
        case when out_of_reach then {{ note_text('no_near_estimate') }} end,
        case when population is null and not out_of_reach then {{ note_text('masked_population') }} end
    ), '') as note
from banded
