-- The population has a figure for every stratum at every date. A missing one may be a zero, or a cut-off file.
-- severity: warning
{% set group = population_by -%}
with widths as (
    select estimate_at, {{ group }}, sum(age_to - age_from) as ages_given
    from intermediate.home_population
    where estimate_at - floor(estimate_at) < 1 - 1e-6     -- Not the second count that a moved border gets
    group by estimate_at, {{ group }}
),

expected as (
    select count(*) as wanted
    from (select distinct {{ group }} from widths) as groups
    left join intermediate.redrawn_places as redrawn on {{ same('redrawn', 'groups', group.without('sex')) }}
    join (select distinct estimate_at from widths) as dates
        on estimate_at > coalesce(replaces_from, 0) and estimate_at < coalesce(replaced_at, 1e4)
),

shape as (
    select
        count(*) as found,
        (select max(wanted) from expected) as wanted,
        count(case when ages_given < (select max(age_to) - min(age_from) from staging.population) then 1 end) as short
    from widths
)

select 'population-gaps' as code, concat(
    'The population does not give every group at every date (', wanted - found, ' of ', wanted, ' are missing). ',
    'Each is interpolated or carried from its other dates. Give 0 for a group that had no people then.'
) as message
from shape
where found < wanted
union all
select 'population-gaps' as code, concat(
    'The population lacks some age bands in ', short, ' of ', found, ' groups and dates. ',
    'A band is filled from its other dates, or else counts as empty.'
) as message
from shape
where short > 0
union all
select 'population-gaps' as code, 'The population gives more sexes for some groups than for others. A missing one counts as empty.' as message
from (select count(distinct sex) as sexes from widths group by {{ group.without('sex') }}) as places
having min(sexes) < max(sexes)
union all
select 'population-top-age' as code, concat(
    'The population''s highest age is ', age_from, ', which is read as ', age_from, '+. ',
    'If it has an end, write the band in full, as in ', age_from, '-', age_from + 4, '.'
) as message
from (
    select max(age_from) as age_from, max(case when age_to is not null then age_from else -1 end) as last_band
    from intermediate.population_validated
    where set_aside is null
) as highest
where age_from > 0 and age_from < {{ thresholds.ages.lowest_open }} and last_band < age_from
union all
select 'no-figure' as code, concat(
    'The population has no figure in ', count(*), ' rows of known age, first at ', min(concat(file, ', line ', line)), '.'
) as message
from intermediate.population_validated
where set_aside = 'no_figure' and not {{ is_unknown(by) }}
having count(*) > 0
