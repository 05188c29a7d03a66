-- When reports were being received: each place's spans of days, which are the dataset's `covers` less its `gaps`.
-- Without `covers` they are whole years: those reported, and the unbroken run of others on either side that `years` leaves out.
-- A year with under a fifth of a usual year's cases ends that run, since a few stray dates do not show that it was covered.
-- grain: {{ cols('dataset', by, 'first_day') }}
{% set covers = settings.cases.covers -%}
with yearly as (
    select year, {{ cases_in_cells() }} as cases
    from intermediate.case_cells
    where coalesce(set_aside, 'in_gap') in ('in_gap', 'before_period', 'after_period') and year <= {{ year_of(as_of) }}
    group by year
),

reported as (
    select min(year) as first_year, max(year) as last_year, max(last_covered) as last_covered, sum(cases) / count(*) as usual_cases
    from facts.periods
    left join yearly using (year)
),

further as (
    select year, first_year, last_year,
        row_number() over (partition by year < first_year order by abs(year - first_year)) as steps_out
    from yearly
    join reported on year not between first_year and last_year and cases >= usual_cases / 5
),

years as (
    select year from facts.periods
    union all
    select year from further where year in (first_year - steps_out, last_year + steps_out)
),

span as (
    select
        {{ literal(covers[0]) if covers else first_day_of('min(year)') }} as first_day,
        least({{ as_of }}, {{ literal(covers[1]) if covers else 'case when max(year) = max(last_year) then max(last_covered) else %s end' % last_day_of('max(year)') }})
            as last_day
    from years
    cross join reported
    having count(*) > 0
),

places as (
    select distinct {% for name in by %}{{ label_for_cases(name, 'people') }} as {{ ident(name) }}, {% endfor %}first_day, last_day
    from staging.population as people
    cross join span
),

-- A span starts with the cover or after a gap, and ends before the next gap.
spans as (
    {% if has_gaps -%}
    select {% if by %}{{ by.of('starts') }}, {% endif %}starts.first_day, least(last_day, min({{ add_days('later.gap_from', -1) }})) as last_day
    from (
        select * from places
        union
        select {% if by %}{{ by.of('places') }}, {% endif %}greatest(first_day, {{ add_days('gap_to', 1) }}), last_day
        from places
        join intermediate.silent_spans as gaps on {{ same('gaps', 'places', by) }}
    ) as starts
    left join intermediate.silent_spans as later on {{ same('later', 'starts', by) }} and later.gap_to >= starts.first_day
    group by {% if by %}{{ by.of('starts') }}, {% endif %}starts.first_day, last_day
    {%- else %}select * from places{% endif %}
)

select
    {{ literal(dataset) }} as dataset,
    {% for name in by %}{{ ident(name) }},  -- The place's {{ name }}
    {% endfor -%}
    first_day,  -- First day of the span
    last_day    -- Its last day
from spans
where first_day <= last_day
