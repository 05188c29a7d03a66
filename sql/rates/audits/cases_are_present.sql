-- A year, place or age with no rows at all is a true zero only if it plausibly could be. A missing file, a feed that stops,
-- a filter, a renamed place and a change of coding all show here, as no cases where many are expected.
-- The number expected is the least that the nearest years with cases would give, by their rates or by their share of
-- the year's total. For a place that never has a case, it is at the other places' lower quartile.
-- A row that states a zero is believed.
-- severity: warning
-- guards: intermediate.group_totals
with sparse as (
    -- Most series have cases in every year, and cost no more than this.
    select distinct coalesce(condition, '') as sparse_condition, by_column as sparse_column
    from intermediate.yearly_series
    group by condition, by_column, label
    having min(cases) <= 0.05 * max(cases)
),

series as (
    select
        *,
        coalesce(cases = 0 and not has_zero_rows, false) as is_absent,
        case when cases > 0 then cases / nullif(person_years, 0) end as rate,
        sum(cases) over (partition by condition, by_column, year) as year_cases
    from intermediate.yearly_series
    join sparse on sparse_condition = coalesce(condition, '') and sparse_column = by_column
    where person_years > 0
),

shares as (
    select
        *,
        case when cases > 0 then cases / nullif(year_cases - cases, 0) end as odds,
        is_absent and not coalesce(lag(is_absent) over (partition by condition, by_column, label order by year), false) as starts_absence
    from series
),

compared as (
    select
        *,
        least(
            person_years * last_value(rate ignore nulls) over earlier, year_cases * last_value(odds ignore nulls) over earlier,
            person_years * last_value(rate ignore nulls) over later, year_cases * last_value(odds ignore nulls) over later
        ) as expected,
        person_years * median(rate) over whole as usual,
        person_years * quantile_disc(rate, 0.25) over peers as as_elsewhere,
        count(rate) over earlier as years_before,
        count(rate) over whole as years_with,
        count(case when is_absent then 1 end) over whole as years_without,
        count(case when starts_absence then 1 end) over whole as absences,
        min(case when cases > 0 then year end) over whole as first_year,
        min(year) over whole as first_reported,
        2 * count(rate) over peers >= count(*) over peers as most_places_have_cases
    from shares
    window
        whole as (partition by condition, by_column, label),
        earlier as (partition by condition, by_column, label order by year rows between unbounded preceding and 1 preceding),
        later as (partition by condition, by_column, label order by year desc rows between unbounded preceding and 1 preceding),
        peers as (partition by condition, by_column, year)
),

-- Cases under well-used codes that are never seen after this year: the mark of a change of coding.
retired as (
    {% if has('intermediate.code_counts') -%}
    select year as retired_in, sum(cases) as retired_cases
    from (select max(year) as year, max_by(cases, year) as cases from intermediate.code_counts group by code) as last_years
    where cases >= 10
    group by year
    {%- else -%}
    {{ rows([], retired_in='integer', retired_cases='bigint') }}
    {%- endif %}
),

assessed as (
    select
        compared.*,
        coalesce(case
            -- A few stray cases do not make a year complete.
            when not is_absent then condition is null and cases > 0 and not has_zero_rows and share_covered = 1
                and years_before > 0 and years_with >= 3 and usual >= 100 and cases < 0.03 * usual
                and (by_column = '' or (cases < 0.1 * expected and cases < year_cases))
            -- A year that has only begun may be out of season.
            {% if given('cases', 'event_date') %}when by_column = '' and share_covered < 1 then false{% endif %}
            when by_column = '' and condition is null then expected >= 15 or usual >= 50
                -- One mistyped date stretches the period over years that have no case.
                {% if not given('cases', 'count') %}or (years_with = 2 and max(cases) over whole >= 50){% endif %}
            -- Some diseases come and go.
            when absences >= 2 and years_without >= years_with then false
            -- A new disease or a single outbreak has true zeros around it, unless other codes ended as it began.
            when by_column = '' then expected >= 20
                and (first_year = first_reported or years_before >= 2 or (years_before = 0 and retired_cases >= expected / 2))
            -- A place that never has a case. An outbreak is in few places, but seldom for long.
            when years_with = 0 then condition is null and by_column not in ('sex', 'age') and as_elsewhere > 0
                and sum(as_elsewhere) over whole >= 30
                and (most_places_have_cases or count(case when as_elsewhere >= 10 then 1 end) over whole >= 3)
            else year_cases > 0 and expected >= case when condition is null then 15 else 20 end
                and (years_with >= greatest(2, years_without) or (as_elsewhere >= 5 and by_column <> 'age'))
        end, false) as is_suspect
    from compared
    left join retired on retired_in = first_year - 1
    window whole as (partition by condition, by_column, label)
)

select
    'absent-cases' as code,
    condition,
    year,
    nullif(by_column, '') as by_column,
    nullif(label, '') as label,
    concat(
        case when cases > 0 then 'Hardly any' else 'No' end, ' cases', coalesce(' of ''' || condition || '''', ''),
        case by_column when '' then '' when 'age' then concat(' for ', label) else concat(' for ', by_column, ' ', label) end,
        ' in ', year, ', where about ', cast(round(coalesce(usual, as_elsewhere)) as bigint), ' would be usual. Look for a missing ',
        'file, a stray date, a renamed place, a total among the places or a change of coding. `years`, `values` and ',
        'codes_by_year settle these. Give a time without reports as `gaps` under [cases].'
    ) as message
from assessed
where is_suspect
-- What is absent from the whole feed is said once, and not again for each condition.
qualify condition is null or count(case when condition is null then 1 end) over (partition by by_column, label, year) = 0
