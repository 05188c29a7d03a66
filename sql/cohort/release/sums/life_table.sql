-- Every count adds up over groups. Along a scale that starts at entry, the bands of cohort_rates and the
-- intervals hold the same events between any two breaks that they share. The sums from one interval to the
-- next are with the survival curve's.
{% set curve = cols('outcome', cohort.fixed) -%}
{% set scales = cohort.scales | selectattr('origin', 'eq', 'entry_date') | map(attribute='name') | list -%}
with terms as (
    select {{ curve }}, scale, round(band_from, 6) as years_from, {{ event_cell() }} as cell_id, -1 as sign
    from main.cohort_rates
    where scale in ({{ literal(scales or [none]) }}) and band_from is not null and {{ is_total(cohort.changing) }}
    union all
    select {{ curve }}, scale, round(time_from / {{ literal(cohort.units_per_year) }}, 6), {{ curve_cell('events', ['time_from']) }}, 1
    from main.life_table
    cross join ({{ rows(scales, scale='varchar') }})
),

shared as (
    select scale, years_from as shared_from from terms group by all having count(distinct sign) = 2
    union
    select scale, round(max(time_to) / {{ literal(cohort.units_per_year) }}, 6)
    from main.life_table cross join ({{ rows(scales, scale='varchar') }})
    group by scale
)

select {{ curve_cell('run', ['shared_from']) }} as total, cell_id as part, scale as along, sign
from terms
asof join (select * rename (scale as shared_scale) from shared) on shared_scale = scale and years_from >= shared_from
union all by name
(
    {{ no_sums() }}
    {% for count in ['at_risk', 'entered', 'events', 'withdrawn'] -%}
    {% call(level) group_sums('main.life_table', cohort.fixed) %}{{ curve_cell(count, ['time_from'], level) }}{% endcall %}
    {%- endfor %}
)
