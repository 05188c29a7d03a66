-- No place falls silent for months of a year while the others go on. Its silence must be all but impossible both by
-- the share of its other weeks that have a case, and by its share of everyone's cases in those weeks.
-- severity: warning
-- guards: facts.week_counts
{% set places = dimensions | map('last') | reject('eq', 'sex') | list -%}
{{ skip_unless(places, 'there are no places') -}}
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

-- The weeks in which anyone has a case, numbered within their year, with running sums.
weeks as (
    select
        by_column, week_start, {{ year_of('week_start') }} as year,
        sum(cases) as week_cases,
        row_number() over so_far as week_number,
        sum(sum(cases)) over so_far as cases_so_far,
        count(*) over whole_year as year_weeks,
        sum(sum(cases)) over whole_year as year_cases
    from counts
    group by by_column, week_start
    window
        so_far as (partition by by_column, {{ year_of('week_start') }} order by week_start),
        whole_year as (partition by by_column, {{ year_of('week_start') }})
),

-- For each week in which a place has a case, the silence after it; and for its first, the silence before.
reported as (
    select
        counts.by_column, label, year, year_weeks, year_cases, week_number, cases_so_far - week_cases as cases_before,
        row_number() over history = 1 as is_first,
        coalesce(lead(week_number) over history, year_weeks + 1) - week_number - 1 as weeks_after,
        coalesce(lead(cases_so_far - week_cases) over history, year_cases) - cases_so_far as cases_after,
        count(*) over place_year as own_weeks,
        sum(cases) over place_year as own_cases
    from counts
    join weeks on {{ same('weeks', 'counts', 'by_column', 'week_start') }}
    window
        history as (partition by counts.by_column, label, year order by week_number),
        place_year as (partition by counts.by_column, label, year)
),

silences as (
    select by_column, label, year, year_weeks, year_cases, own_weeks, own_cases, weeks_after as weeks, cases_after as others from reported
    union all
    select by_column, label, year, year_weeks, year_cases, own_weeks, own_cases, week_number - 1, cases_before from reported where is_first
)

select 'absent-days' as code, year, by_column, label, concat(
    'In ', year, ', ', by_column, ' ', label, ' has no case for ', max(weeks), ' weeks in a row, while the others go on. ',
    'If its reports stopped, its rates and the totals are too low. Give the days as `gaps` under [cases].'
) as message
from silences
where weeks >= 8 and own_weeks >= 6
    and weeks * -ln(1 - own_weeks / nullif(year_weeks - weeks + 1, 0)) >= 20
    and others * (own_cases / nullif(year_cases - own_cases - others, 0)) >= 30
    -- An outbreak is far above the place's usual share, which its other years show.
    and exists (
        select 1 from reported as other
        where {{ same('other', 'silences', 'by_column', 'label') }} and other.year <> silences.year and other.is_first
            and other.own_weeks >= 0.5 * other.year_weeks
    )
group by year, by_column, label
