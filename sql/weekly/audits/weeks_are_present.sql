-- A week with no rows at all is a true zero only if the weeks beside it make that plausible. A row that states a zero is believed.
--
-- A silence is judged by its series' nearest weeks with rows, on whichever side makes it likelier. Take a county whose nearest weeks
-- all have 80 cases or more: one week with none is all but impossible. With 2 cases a week it takes months.
-- severity: warning
-- guards: facts.week_counts
{% set limit, series_of = thresholds.silence, cols('whole', 'by_column', 'label') -%}
with stated as (
    select * from intermediate.stated_weeks
),

-- A part is judged only in the weeks in which its whole has cases, so that the silence of the whole is said once.
calendar as (
    select whole, is_part, weeks.week_start, week, whole_cases, row_number() over (partition by whole, is_part order by weeks.week_start) as number,
        count(*) over (partition by whole, is_part) as all_weeks, sum(whole_cases) over (partition by whole, is_part) as all_cases
    from intermediate.weeks as weeks
    join (
        select label as whole, true as is_part, week_start, sum(cases) as whole_cases
        from stated where by_column in ('', 'condition') group by label, week_start having sum(cases) > 0
        union all
        select '', false, week_start, null from intermediate.weeks
    ) as wholes on wholes.week_start = weeks.week_start
),

series as (
    select {{ series_of.of('stated') }}, is_part, all_weeks, number, sum(cases) as cases
    from stated
    join calendar on {{ same('calendar', 'stated', 'whole', 'week_start') }} and is_part = (by_column <> '')
    where label not in ('All', 'Unknown')
    group by {{ series_of.of('stated') }}, is_part, all_weeks, number
),

-- Most series have no silence that could be suspect even beside their highest count, and cost no more than this.
{% set in_order = 'partition by ' ~ series_of ~ ' order by number' -%}
candidates as (
    select {{ series_of }}
    from (select *, lead(number, 1, all_weeks + 1) over ({{ in_order }}) - number - 1 as silent_after from series) as runs
    group by {{ series_of }}
    having greatest(max(silent_after), min(number) - 1) * greatest(max(cases), {{ limit.expected }} / {{ limit.fewest_weeks }}) >= {{ limit.expected }}
),

-- Of the weeks on each side, the share that have rows and the lowest count. That passes over the nearest, which may be cut short.
-- A wave tails off: its nearest three weeks have a small share of the side's mean.
sides as (
    select
        *,
        min(number) over later as resumes,
        count(*) over earlier / (number - min(number) over earlier + 2) as earlier_share,
        count(*) over later / (max(number) over later - min(number) over later + 2) as later_share,
        min(cases) over ({{ in_order }} rows between {{ limit.near_weeks - 1 }} preceding and 1 preceding) as earlier_least,
        min(cases) over ({{ in_order }} rows between 2 following and {{ limit.near_weeks }} following) as later_least,
        avg(cases) over ({{ in_order }} rows between 2 preceding and current row) / nullif(avg(cases) over earlier, 0) as earlier_edge,
        avg(cases) over ({{ in_order }} rows between 1 following and 3 following) / nullif(avg(cases) over later, 0) as later_edge,
        count(*) over earlier = 1 as is_first,
        count(*) over (partition by {{ series_of }}) as own_weeks,
        sum(cases) over (partition by {{ series_of }}) as own_cases
    from series
    join candidates using ({{ series_of }})
    window
        earlier as ({{ in_order }} rows between {{ limit.near_weeks - 1 }} preceding and current row),
        later as ({{ in_order }} rows between 1 following and {{ limit.near_weeks }} following)
),

-- Between two weeks with rows, after a part's last, or before a place's first. A new disease has true zeros before it.
silences as (
    select *, number + 1 as silent_from, coalesce(resumes - 1, all_weeks) as silent_to,
        least(earlier_share, later_share) as share_with_rows, least(earlier_least, later_least) as least_cases,
        least(earlier_edge, later_edge) as edge_share
    from sides
    where coalesce(resumes > number + 1 and own_weeks >= {{ limit.fewest_weeks }}, is_part and own_weeks >= {{ limit.established_weeks }})
    union all
    select *, 1, number - 1, later_share, later_least, later_edge
    from sides
    where is_first and whole = '' and by_column not in ('', 'condition') and own_weeks >= {{ limit.established_weeks }}
),

-- A year with no rows at all is left to absent-cases, and the latest weeks' reports may yet come.
silent_weeks as (
    select silences.*, week_start, week, years.year, all_cases, count(*) over silence as weeks, sum(whole_cases) over silence as others
    from silences
    join calendar on {{ same('calendar', 'silences', 'whole', 'is_part') }} and calendar.number between silent_from and silent_to
    join (select distinct {{ series_of }}, year from stated) as years
        on {{ same('years', 'silences', series_of) }} and years.year = {{ year_of('week_start') }}
    where own_weeks >= {{ limit.regular_share }} * (silences.all_weeks - (silent_to - silent_from + 1))
        and (silent_to < silences.all_weeks or {{ days_between('week_start', as_of) }} >= 6 + {{ limit.stale_days }})
        and (edge_share >= {{ limit.tail_share }} or silent_to - silent_from < {{ limit.season_edge_weeks }})
        and (share_with_rows >= {{ limit.steady_share }} or (silent_to - silent_from + 1) * -ln(1 - share_with_rows) >= {{ limit.surprise }})
    window silence as (partition by {{ series_of.of('silences') }}, silent_from)
),

suspect as (
    select
        case by_column when 'condition' then label else nullif(whole, '') end as condition,
        case when by_column not in ('', 'condition') then by_column end as place_column,
        case when by_column not in ('', 'condition') then label end as place,
        case by_column when '' then 'the whole feed' when 'condition' then concat('''', label, '''')
            else concat('''' || nullif(whole, '') || ''' in ', by_column, ' ', label) end as subject,
        year, min_by(week, week_start) as week, min(week_start) as first_day, {{ add_days('max(week_start)', 6) }} as last_day
    from silent_weeks
    where (not is_part or others * (own_cases / nullif(all_cases - own_cases - others, 0)) >= {{ limit.expected }})
        and case
            when by_column in ('', 'condition') then share_with_rows >= {{ limit.steady_share }}
                and least(weeks, {{ limit.season_edge_weeks }}) * least_cases >= {{ limit.expected }}
                and (weeks <= {{ limit.season_edge_weeks }} or own_weeks >= {{ limit.steady_share }} * (all_weeks - weeks))
            else (share_with_rows >= {{ limit.steady_share }} and weeks * least_cases >= {{ limit.expected }})
                or weeks * -ln(1 - share_with_rows) >= {{ limit.surprise }}
        end
    group by {{ series_of }}, year, silent_from
    -- A service that closes each Christmas has true zeros then.
    qualify not (max(weeks) <= 2 and min_by(week, week_start) in (51, 52, 53, 1)
        and count(case when max(weeks) <= 2 and min_by(week, week_start) in (51, 52, 1) then 1 end) over (partition by {{ series_of }}) > 1)
)

select
    'absent-days' as code, case when place is not null then 'groups' when condition is not null then 'conditions' else 'feed' end as cause,
    subject, condition, place_column as by_column, place as label, touched.touched as year, first_day, last_day,
    concat(
        'In ', suspect.year, ', ', subject, ' has no case for ', case when {{ days_between('first_day', 'last_day') }} < 7 then 'a week'
            else concat(cast(({{ days_between('first_day', 'last_day') }} + 1) / 7 as integer), ' weeks in a row') end,
        case when coalesce(condition, place) is null then ', though the weeks on each side have many. ' else ', while the others go on. ' end,
        'If its reports stopped, its rates and the totals are too low. Give the days as `gaps` under [cases]. ',
        'The empty weeks run from ', first_day, ' (week ', week, ') to ', last_day, ', and the gap may reach a few days further.'
    ) as message
from suspect
{{ series('suspect.year', year_of('last_day'), 'touched') }}
-- A silent place is not named again for each of its conditions.
where condition is null or not exists (
    select 1 from suspect as wider
    where wider.condition is null and wider.place = suspect.place and wider.first_day <= suspect.last_day and suspect.first_day <= wider.last_day
)
