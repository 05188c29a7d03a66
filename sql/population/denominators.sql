-- Mid-year populations by age band: as given, interpolated linearly between estimates, or carried from the
-- nearest estimate for up to two years.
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
    year,                                       -- Calendar year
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
    {{ notes(
        ('out_of_reach', "'no population estimate within two years'"),
        ('population is null and not out_of_reach', "'the population figure is hidden'")
    ) }} as note
from banded
