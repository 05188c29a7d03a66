-- Live births and the mid-year population in each year, for the groups that the births tell apart.
-- A group that has people but no row of births has an unknown number of them, not none.
-- grain: {{ cols('year', *birth_dimensions) }}
{% set cell = cols('year', *birth_dimensions) -%}
with births as (
    select {{ cell }}, {{ total('births', 'bigint') }} as births, true as is_given from staging.births group by {{ cell }}
),

people as (
    select {{ cell }}, {{ total('population') }} as population, bool_or(coalesce(method = 'carried', false)) as carried
    from intermediate.midyear_population
    group by {{ cell }}
),

paired as (
    select
        {{ cell }},
        births,
        population,
        carried,
        carried is not null as populated,
        is_given is null and coalesce(population, 1) > 0 and not {{ is_unknown(cell.without('year')) }} as is_missing,
        is_given
    from births
    full join people using ({{ cell }})
)

select
    {{ cell }},
    case when is_given or is_missing then births else 0 end as births,
    case when populated then population else 0 end as population,
    populated,
    coalesce(carried, false) as carried,
    is_missing
from paired
