-- The years in which two lists with no case_id seem to hold the same people. Over the dates that both cover, independent lists have
-- the same number of rows in under four tenths of their combinations of date, age, sex and so on. Copies have it in most.
-- records: no
{% set has_several = case_tables | length > 1 or entries('cases') | length > 1 -%}
{{ skip_unless(has_several and not given('cases', 'count'), 'there is one list, or there are counts') -}}
{% set limit = thresholds.overlap -%}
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

compared as (
    select reports.* from reports
    join shared on shared.table_key = reports.table_key and event_day between shared.first_day and shared.last_day
),

cells as (
    {{ beside_earlier_table('compared', details, 'count(*)') }}
),

pairs as (
    select
        cells.table_key, table_name, earlier_key, earlier_table,
        greatest(one.first_day, other.first_day) as first_day,
        least(one.last_day, other.last_day) as last_day,
        count(case when row_count = earlier_rows then 1 end) as cells_alike,
        sum(least(row_count, earlier_rows)) as cases,
        min(line) as line
    from cells
    join spans as one on one.table_key = cells.table_key
    join spans as other on other.table_key = cells.earlier_key
    group by cells.table_key, table_name, earlier_key, earlier_table, one.first_day, other.first_day, one.last_day, other.last_day
    having count(case when row_count = earlier_rows then 1 end)
        >= {{ limit.alike_with_people if is_detailed else limit.alike_with_dates if given('cases', 'event_date') else limit.alike_with_years }}
),

-- For each list of a pair, its cells on the dates that both cover.
sides as (
    select pairs.table_key, pairs.earlier_key, count(*) as side_cells
    from (select *, table_key as side_key from pairs union all select *, earlier_key as side_key from pairs) as pairs
    join cells on cells.table_key = pairs.side_key and cells.event_day between pairs.first_day and pairs.last_day
    group by pairs.table_key, pairs.earlier_key, side_key
)

select shared_year.shared_year as year, concat(
    table_name, ' seems to repeat cases of ', earlier_table, ': ', cases, ', the first on line ', line, '. With no case_id ',
    'they count twice. Map an identifier to case_id, or cut one file with `where`; if they are different people, set ',
    'repeated = "sum" under [sources.cases].'
) as message
from pairs
join sides on {{ same('sides', 'pairs', 'table_key', 'earlier_key') }}
{{ series(year_of('first_day'), year_of('last_day'), 'shared_year') }}
where cells_alike >= {{ limit.alike_share }} * side_cells
