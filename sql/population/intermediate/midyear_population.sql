-- Each stratum's population at the midpoint of each year, at the finest age cuts.
-- Between two estimates it lies on the straight line that joins them. Beyond the first or the last, that
-- estimate is carried for up to two years; further out the population is unknown.
-- A redrawn place is not carried. It is absent from the other places' years, and unknown in any year between.
-- grain: year, {{ population_by }}, cut_age
{% set stratum, levels = cols(population_by, 'cut_age'), cols(*hierarchies) -%}
with estimates as (
    select estimate_at, {{ stratum }}, {{ total('population') }} as population
    from intermediate.home_population as given
    join intermediate.ages as ages on ages.age = given.age_from
    group by estimate_at, {{ stratum }}
),

segments as (
    select
        *,
        lag(estimate_at) over series is null as is_first,
        lead(estimate_at) over series as next_at,
        lead(population) over series as next_population
    from estimates
    window series as (partition by {{ stratum }} order by estimate_at)
),

placed as (
    select
        segments.*,
        years.year,
        years.midpoint - estimate_at as years_on,
        case
            when (replaces_from is not null and years.midpoint < first_at) or (replaced_at is not null and years.midpoint > last_at)
                then null
            when estimate_at = years.midpoint then 'given'
            when estimate_at < years.midpoint and next_at is not null then 'interpolated'
            when abs(years.midpoint - estimate_at) <= 2 then 'carried'
        end as method
    from segments
    join intermediate.years as years
        on years.midpoint >= case when is_first then 0 else estimate_at end
        and years.midpoint < coalesce(next_at, 1e4)
    left join intermediate.redrawn_places as redrawn on {{ same('redrawn', 'segments', population_by.without('sex')) }}
    where years.midpoint > coalesce(replaces_from, 0) and years.midpoint < coalesce(replaced_at, 1e4)
)

select
    year,
    {% for name in stratum %}{{ 'spans' if name in levels else 'placed' }}.{{ ident(name) }}, {% endfor %}
    case
        when method = 'interpolated'
            then population + (next_population - population) * (years_on / nullif(next_at - estimate_at, 0))
        when method is not null then population
    end as population,
    method
from placed
{% if hierarchies -%}
join intermediate.place_spans as spans on placed.year >= spans.year_from and placed.year < spans.year_to
    {% for level in levels %}and spans.{{ ident('home_' ~ level) }} = placed.{{ ident(level) }} {% endfor %}
{%- endif %}
