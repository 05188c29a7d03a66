-- A trend and the other years would give a hidden year's rate, and its total that year's cases, so a trend
-- needs every one of its years to be released.
{% set line = cols('condition', by, 'standard') -%}
with years as (
    select
        {{ line.of('trends') }},
        bool_or(released.suppression is not null or (released.rate is null and exact.rate is not null)) as has_hidden_year,
        bool_and(released.reliable or exact.rate is null) as all_reliable
    from main.trends as trends
    join main.adjusted_rates as exact
        on {{ same('exact', 'trends', line) }} and exact.years_pooled = 1 and exact.year between year_from and year_to
    join release.adjusted_rates as released on {{ same('released', 'exact', keys, 'standard') }}
    group by all
),

judged as (
    select *, case when {{ is_small('cases') }} then 'primary' when has_hidden_year then 'complementary' end as suppression
    from main.trends
    left join years using ({{ line }})
)

select
    {{ cols(line, 'year_from', 'year_to', 'years') }},
    {{ shown(printed('cases')) }} as cases,
    {{ shown('round(apc, 1)') }} as apc,
    {{ shown('round(ci_lower, 1)') }} as ci_lower,
    {{ shown('round(ci_upper, 1)') }} as ci_upper,
    {{ as_p_value('p_value') }} as p_value,
    {{ shown('beyond_chance') }} as beyond_chance,
    {{ released_note() }} as note,
    suppression,
    coalesce(suppression is null and all_reliable and apc is not null, false) as reliable
from judged
