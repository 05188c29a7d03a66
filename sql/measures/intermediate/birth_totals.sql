-- Live births and the mid-year population for every total and window.
-- grain: {{ cols('year', 'years_pooled', *birth_dimensions) }}
{% set groups, period = cols(*birth_dimensions), cols('year', 'years_pooled') -%}
with windowed as (
    select cells.* exclude (year), windows.year, windows.years_pooled
    from intermediate.birth_cells as cells
    join intermediate.windows as windows on windows.member_year = cells.year
)

select
    {{ with_totals(period, groups) }},
    {{ total('births', 'bigint') }} as births,
    {{ total('population') }} as population,
    bool_or(populated) as populated,
    bool_or(carried) as carried,
    bool_or(is_missing) as is_missing
from windowed
group by {{ totals_over(period, birth_dimensions) }}
