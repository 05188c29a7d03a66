-- A year, place or age band with no rows at all is a true zero only if it plausibly could be. A missing file, a feed that
-- stops, a filter, a renamed place and a change of coding all show here, as no cases where many are expected.
-- A row that states a zero is believed.
--
-- A series is one condition, or the whole feed, in one group or in all. Each of its years gets three expectations:
--   usual         its median rate, times the year's person-years
--   expected      the least that its nearest earlier and later years with cases give, by their rate or their share of the total
--   as_elsewhere  the lower quartile of the other groups' rates that year, times its person-years
-- Take a county with 60, 55, no and 58 cases, while the others go on as before: 55 are expected, so it is suspect.
-- severity: warning
-- guards: intermediate.group_totals
{% set limit = thresholds.absent_cases -%}
with sparse as (
    -- Most series have cases in every year, and cost no more than this.
    select distinct coalesce(condition, '') as sparse_condition, by_column as sparse_column
    from intermediate.yearly_series
    group by condition, by_column, label
    having min(cases) <= {{ limit.sparse_share }} * max(cases)
),

series as (
    select
        *,
        coalesce(cases = 0 and not has_zero_rows, false) as is_absent,
        coalesce(lag(cases = 0 and not has_zero_rows) over history, false) as was_absent,
        sum(cases) over peers as year_cases,
        case when cases > 0 then cases / nullif(person_years, 0) end as rate,
        case when cases > 0 then cases / nullif(sum(cases) over peers - cases, 0) end as per_case_elsewhere
    from intermediate.yearly_series
    join sparse on sparse_condition = coalesce(condition, '') and sparse_column = by_column
    where person_years > 0
    window history as (partition by condition, by_column, label order by year), peers as (partition by condition, by_column, year)
),

expectations as (
    select
        *,
        person_years * median(rate) over whole as usual,
        least(
            person_years * last_value(rate ignore nulls) over earlier, year_cases * last_value(per_case_elsewhere ignore nulls) over earlier,
            person_years * last_value(rate ignore nulls) over later, year_cases * last_value(per_case_elsewhere ignore nulls) over later
        ) as expected,
        person_years * quantile_disc(rate, {{ limit.peer_quantile }}) over peers as as_elsewhere,
        count(rate) over earlier as earlier_years_with_cases,
        count(rate) over whole as years_with_cases,
        count(case when is_absent then 1 end) over whole as years_absent,
        count(case when is_absent and not was_absent then 1 end) over whole as absences,
        min(case when cases > 0 then year end) over whole as first_year_with_cases,
        2 * count(rate) over peers >= count(*) over peers as most_places_have_cases
    from series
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
    from intermediate.code_counts where is_last_year and cases >= {{ limit.retired_code_cases }} group by year
    {%- else -%}
    {{ rows([], retired_in='integer', retired_cases='bigint') }}
    {%- endif %}
),

-- The first rule that fits a year decides. A NULL condition is the whole feed, and an empty by_column is all groups together.
assessed as (
    select
        expectations.*,
        case
            -- 1. The feed has only a few stray cases, in all or in one group.
            when not is_absent then condition is null and cases > 0 and not has_zero_rows and share_covered = 1
                and earlier_years_with_cases > 0 and years_with_cases >= {{ limit.stray_years }}
                and usual >= {{ limit.stray_usual }} and cases < {{ limit.stray_share }} * usual
                and (by_column = '' or (cases < {{ limit.stray_share_of_expected }} * expected and cases < year_cases))
            -- 2. A year that has only begun may be out of season.
            when by_column = '' and share_covered < 1 and {{ literal(given('cases', 'event_date')) }} then false
            -- 3. The whole feed has no case. In a list, one mistyped date stretches the period over such years.
            when by_column = '' and condition is null then expected >= {{ limit.expected_in_feed }} or usual >= {{ limit.usual_in_feed }}
                {% if not given('cases', 'count') %}or (years_with_cases = 2 and max(cases) over whole >= {{ limit.usual_in_feed }}){% endif %}
            -- 4. Some diseases come and go.
            when absences >= {{ limit.returning_absences }} and years_absent >= years_with_cases then false
            -- 5. A condition has no case. A new disease or one outbreak has true zeros around it, unless codes ended as it began.
            when by_column = '' then expected >= {{ limit.expected_of_condition }} and (
                first_year_with_cases = min(year) over whole
                or earlier_years_with_cases >= {{ limit.established_years }}
                or (earlier_years_with_cases = 0 and retired_cases >= {{ limit.retired_share }} * expected)
            )
            -- 6. A place never has a case. An outbreak is in few places, but seldom for long.
            when years_with_cases = 0 then condition is null and by_column not in ('sex', 'age') and as_elsewhere > 0
                and sum(as_elsewhere) over whole >= {{ limit.expected_in_place }}
                and (most_places_have_cases
                    or count(case when as_elsewhere >= {{ limit.plenty_elsewhere }} then 1 end) over whole >= {{ limit.lasting_years }})
            -- 7. A place, sex or age band has no case this year, while the others go on.
            else year_cases > 0
                and expected >= case when condition is null then {{ limit.expected_in_feed }} else {{ limit.expected_of_condition }} end
                and (years_with_cases >= greatest({{ limit.established_years }}, years_absent)
                    or (as_elsewhere >= {{ limit.some_elsewhere }} and by_column <> 'age'))
        end as is_suspect
    from expectations
    left join retired on retired_in = first_year_with_cases - 1
    window whole as (partition by condition, by_column, label)
)

select 'absent-cases' as code, condition, year, nullif(by_column, '') as by_column, nullif(label, '') as label,
    case when by_column = 'age' then 'ages' when by_column <> '' then 'groups' when condition is null then 'feed' else 'conditions' end as cause,
    coalesce(nullif(concat_ws(' in ', '''' || condition || '''', case by_column when 'age' then label else nullif(by_column, '') || ' ' || label end), ''),
        'the whole feed') as subject,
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
