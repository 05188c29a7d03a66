-- Counts are new cases, not running totals. New cases go down about as often as up, and running totals only when they
-- are corrected or start again with the year. Yearly counts may well rise every year, so they are doubted only if each
-- rise is about the size of the first count.
-- severity: warning
-- guards: intermediate.case_counts
{{ skip_unless(given('cases', 'count'), 'each row is one case') -}}
{% set stratum = cols('condition', by, 'sex', 'age', 'age_to', 'unread_groups') -%}
with counts as (
    select {{ stratum }}, year, coalesce(event_date, report_date) as count_day, sum("count") as cases, min(file) as file
    from intermediate.cases_judged
    where set_aside is null and "count" is not null and case_id is null
    group by {{ stratum }}, year, coalesce(event_date, report_date)
),

steps as (
    select
        *,
        count_day is not null as is_dated,
        cases - lag(cases) over history as rise,
        first_value(cases) over history as first_cases,
        year > lag(year) over history as starts_year
    from counts
    window history as (partition by {{ stratum }}, count_day is null order by year, count_day)
),

judged as (
    select
        *,
        count(case when rise > 0 then 1 end) over code_series as rises,
        count(case when rise < 0 and not (is_dated and starts_year) then 1 end) over code_series as falls,
        count(case when rise not between first_cases / 2e0 and first_cases * 2 then 1 end) over code_series as uneven_steps,
        count(distinct concat(year, ' ', count_day)) over code_series as periods,
        sum(cases) over code_series as added_up,
        min(file) over code_series as first_file
    from steps
    window code_series as (partition by condition, is_dated)
)

select 'running-totals' as code, condition, year, concat(
    first_file, ': the counts of ''', judged.code, ''' hardly ever go down from one ', case when is_dated then 'date' else 'year' end,
    ' to the next, so they look cumulative. They are added up, to ', added_up, ' cases. If they are running totals, give ',
    'their differences instead.'
) as message
from ({{ by_condition('judged') }}) as judged
where periods >= 4 and rises >= 5 and falls <= 0.05 * rises
    and (is_dated or uneven_steps <= 0.2 * rises)
