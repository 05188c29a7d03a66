-- Two lists of cases with no case_id do not hold the same people. Over the dates that both cover, independent lists have
-- the same number of rows in under four tenths of their combinations of date, age, sex and so on. Copies have it in most.
-- severity: warning
-- guards: intermediate.case_counts
{{ skip_unless(
    not given('cases', 'count') and (case_tables | length > 1 or entries('cases') | length > 1),
    'there is one list, or there are counts'
) -}}
{% set details = cols('condition', 'year', 'event_day', by, 'sex', 'age', 'age_to', 'birth_date', 'person_id') -%}
{% set is_detailed = given('cases', 'event_date') and (given('cases', 'age') or given('cases', 'birth_date') or given('cases', 'person_id')) -%}
with reports as (
    select *, coalesce(event_date, {{ first_day_of('year') }}) as event_day from intermediate.tabled_cases
),

spans as (
    select table_key, min(event_day) as first_day, max(event_day) as last_day from reports group by table_key
),

-- Most lists share no dates, and cost no more than this.
shared as (
    select one.table_key, min(other.first_day) as first_day, max(other.last_day) as last_day
    from spans as one
    join spans as other on other.table_key <> one.table_key and other.first_day <= one.last_day and one.first_day <= other.last_day
    group by one.table_key
),

cells as (
    select
        {{ details }}, reports.table_key, table_name,
        min(line) as line,
        count(*) as cases,
        lag(reports.table_key) over alike as earlier_key,
        lag(table_name) over alike as earlier_table,
        lag(count(*)) over alike as earlier_cases
    from reports
    join shared on shared.table_key = reports.table_key and event_day between shared.first_day and shared.last_day
    group by {{ details }}, reports.table_key, table_name
    window alike as (partition by {{ details }} order by reports.table_key)
),

pairs as (
    select
        cells.table_key, table_name, earlier_key, earlier_table,
        greatest(one.first_day, other.first_day) as first_day,
        least(one.last_day, other.last_day) as last_day,
        count(case when cases = earlier_cases then 1 end) as cells_alike,
        sum(least(cases, earlier_cases)) as cases,
        min(line) as line
    from cells
    join spans as one on one.table_key = cells.table_key
    join spans as other on other.table_key = cells.earlier_key
    group by cells.table_key, table_name, earlier_key, earlier_table, one.first_day, other.first_day, one.last_day, other.last_day
    having count(case when cases = earlier_cases then 1 end) >= {{ 2 if is_detailed else 3 if given('cases', 'event_date') else 8 }}
),

sides as (
    select pairs.table_key, pairs.earlier_key, count(case when cells.table_key = pairs.table_key then 1 end) as own_cells,
        count(case when cells.table_key = pairs.earlier_key then 1 end) as earlier_cells
    from (
        select *, table_key as side_key from pairs union all select *, earlier_key as side_key from pairs
    ) as pairs
    join cells on cells.table_key = pairs.side_key and cells.event_day between pairs.first_day and pairs.last_day
    group by pairs.table_key, pairs.earlier_key
)

select 'overlapping-extracts' as code, shared_year.shared_year as year, concat(
    table_name, ' seems to repeat cases of ', earlier_table, ': ', cases, ', the first on line ', line, '. With no case_id ',
    'they count twice. Map an identifier to case_id, or cut one file with `where`; if they are different people, set ',
    'repeated = "sum" under [sources.cases].'
) as message
from pairs
join sides on {{ same('sides', 'pairs', 'table_key', 'earlier_key') }}
{{ series(year_of('first_day'), year_of('last_day'), 'shared_year') }}
where cells_alike >= 0.7 * least(own_cells, earlier_cells)
