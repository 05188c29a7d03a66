-- The years reported, and the days of each that the dataset covers. Both ends of the cover count as whole days.
-- A year that the source marks as partial ends where the source says. If nothing says where, its share is unknown.
-- grain: dataset, year
{% set covers, years = settings.cases.covers, settings.rates.years -%}
with span as (
    {% if has('staging.cases') and dataset_is_named and not covers -%}
    -- `years` narrows a dataset's own years, and never widens them.
    select greatest(min(year), {{ (years or [1])[0] }}) as first_year, least(max(year), {{ (years or [9999])[-1] }}) as last_year
    from intermediate.case_cells
    where coalesce(set_aside, 'in_gap') in ('in_gap', 'before_period', 'after_period') and year <= {{ year_of(as_of) }}
    having min(year) <= {{ (years or [9999])[-1] }} and max(year) >= {{ (years or [1])[0] }}
    {%- elif has('staging.cases') and dataset_is_named and years -%}
    {% set first, last = [years[0], settings.rates.year_of(covers[0])] | max, [years[1], settings.rates.year_of(covers[1])] | min -%}
    select {{ first }} as first_year, {{ last }} as last_year, count(*) as cells from intermediate.case_cells having {{ first }} <= {{ last }}
    {%- elif has('staging.cases') -%}
    select {{ years[0] if years else 'min(year)' }} as first_year, {{ years[1] if years else 'max(year)' }} as last_year, count(*) as cells
    from intermediate.case_cells
    where set_aside is null
    {%- elif years -%}
    select {{ years[0] }} as first_year, {{ years[1] }} as last_year
    {%- else -%}
    select cast(floor(min(estimate_at)) as integer) as first_year, cast(ceil(max(estimate_at)) as integer) - 1 as last_year
    from staging.population
    {%- endif %}
),

calendar as (
    select cast(number.number as integer) as year
    from (select * from span where first_year is not null) as span
    {{ series('first_year', 'greatest(first_year, last_year)', 'number') }}
),

partial as (
    {{ 'select year, last_day as stated_end from intermediate.partial_years' if has('landed.cases') else rows([], year='integer', stated_end='date') }}
),

whole as (
    select year, {{ first_day_of('year') }} as first_day, {{ last_day_of('year') }} as last_day from calendar
),

covered as (
    select
        whole.*,
        partial.year is not null as is_partial,
        greatest(first_day, {{ literal(covers[0]) if covers else 'first_day' }}) as first_covered,
        least(last_day, {{ as_of }}, {{ literal(covers[1]) if covers else 'last_day' }}, stated_end) as last_covered
    from whole
    left join partial on partial.year = whole.year
)

select
    {{ literal(dataset) }} as dataset,
    year,                                   -- The calendar year of its first day
    first_day,                              -- First day of the year
    last_day,                               -- Its last day
    {{ midpoint_of('year') }} as midpoint,  -- When its population is taken, in years: 2020.5 is 1 July 2020
    first_covered,                          -- First day that the dataset covers; after last_covered if it covers none
    last_covered,                           -- Last day that it covers
    case when not is_partial or first_covered > first_day or last_covered < last_day then
        greatest(0, {{ days_between('first_covered', 'last_covered') }} + 1) / ({{ days_between('first_day', 'last_day') }} + 1)
    end as share_covered                    -- Days covered over days in the year, before any gaps; NULL if it is not known
from covered
