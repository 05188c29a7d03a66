-- No place falls silent for months of a year while the others go on. Its silence must be all but impossible both by
-- the share of its other weeks that have a case, and by its share of everyone's cases in those weeks.
-- severity: warning
-- guards: facts.week_counts
{% set places = dimensions | map('last') | reject('eq', 'sex') | list -%}
{{ skip_unless(places, 'there are no places') -}}
{% set limit = thresholds.silence -%}
{% set place_year = cols('by_column', 'label', 'year', 'year_weeks', 'year_cases', 'own_weeks', 'own_cases') -%}
with counts as (
    {% for place in places -%}
    select {{ literal(place) }} as by_column, {{ ident(place) }} as label, week_start, sum(cases) as cases
    from facts.week_counts
    where week_start is not null and cases > 0 and {{ ident(place) }} <> 'Unknown'
    group by {{ ident(place) }}, week_start
    {% if has_gaps -%}
    -- A week of a stated gap ends a silence, as a case would.
    union all
    select distinct {{ literal(place) }}, {{ ident(place) }}, week_start, 0
    from intermediate.gap_weeks
    where is_silent and {{ ident(place) }} not in ('All', 'Unknown') and {{ "sex = 'All'" if 'sex' in by else 'true' }}
    {% endif -%}
    {{ 'union all' if not loop.last }}
    {% endfor %}
),

-- The weeks in which anyone has a case.
weeks as (
    select by_column, week_start, {{ year_of('week_start') }} as year, sum(cases) as week_cases,
        count(*) over whole_year as year_weeks, sum(sum(cases)) over whole_year as year_cases
    from counts
    group by by_column, week_start
    window whole_year as (partition by by_column, {{ year_of('week_start') }})
),

place_years as (
    select by_column, label, year, year_weeks, year_cases, count(distinct week_start) as own_weeks, sum(cases) as own_cases,
        case when count(distinct week_start) >= {{ limit.regular_share }} * year_weeks then 1 else 0 end as regular
    from counts
    join weeks using (by_column, week_start)
    group by by_column, label, year, year_weeks, year_cases
),

-- A place is judged in a year only if it reports regularly in another. An outbreak is far above its usual share.
judged as (
    select * from place_years
    qualify sum(regular) over (partition by by_column, label) > regular
        and own_weeks between {{ limit.place_weeks_with_cases }} and year_weeks - {{ limit.place_weeks }}
),

-- The weeks of one silence follow the same number of weeks with a case.
calendar as (
    select judged.*, week_cases, cases, count(cases) over (partition by by_column, label, year order by week_start) as silence
    from judged
    join weeks using (by_column, year)
    left join counts using (by_column, label, week_start)
),

silences as (
    select {{ place_year }}, count(*) as weeks, sum(week_cases) as others from calendar where cases is null group by {{ place_year }}, silence
)

select 'absent-days' as code, year, by_column, label, concat(
    'In ', year, ', ', by_column, ' ', label, ' has no case for ', max(weeks), ' weeks in a row, while the others go on. ',
    'If its reports stopped, its rates and the totals are too low. Give the days as `gaps` under [cases].'
) as message
from silences
where weeks >= {{ limit.place_weeks }}
    and weeks * -ln(1 - own_weeks / (year_weeks - weeks + 1)) >= {{ limit.place_surprise }}
    and others * (own_cases / nullif(year_cases - own_cases - others, 0)) >= {{ limit.place_expected }}
group by year, by_column, label
