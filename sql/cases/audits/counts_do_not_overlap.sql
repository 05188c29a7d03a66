-- A table of counts gives each stratum once. Two tables that give the same one are likely to be two versions, and a
-- table in which most of a year's strata come twice, with no other column to tell them apart, is likely to be two tables.
-- Tables with different columns share no stratum, so they are suspect if they give a year the same total.
-- severity: warning
-- guards: intermediate.case_counts
{{ skip_unless(given('cases', 'count'), 'each row is one case') -}}
{% set stratum = cols('condition', 'year', 'event_date', by, 'sex', 'age', 'age_to', 'birth_date', 'person_id', 'unread_groups', 'unread_period') -%}
{% set limit = thresholds.overlap -%}
with counts as (
    select * from intermediate.tabled_cases where coalesce("count", 1) > 0
),

across as (
    select *, concat(
        table_name, ' gives strata that ', earlier_table, ' gives too, the first on line ', min(line) over pair,
        '. Its cases there are added on top: ', sum(headcount) over pair, '. If one table replaces the other, remove it; if they ',
        'are parts to add up, set repeated = "sum" under [sources.cases].'
    ) as message
    from ({{ beside_earlier_table('counts', stratum, cases_where()) }}) as strata
    where earlier_table is not null
    window pair as (partition by table_key, earlier_table)
),

copies as (
    select
        {{ stratum }}, table_key, table_name,
        count(*) > 1 as is_repeated,
        max(line) as line,
        {{ cases_where() }} - max(coalesce("count", 1)) as cases,
        avg("count") as mean_count
    from counts
    where is_read_whole
    group by {{ cols(stratum, 'report_date', 'status', 'end_date', 'death_date') }}, table_key, table_name
),

inside as (
    select *, concat(
        table_name, ' gives most of the strata of ', year, ' more than once, as on line ', min(case when is_repeated then line end) over whole,
        '. Cases added on top: at least ', sum(cases) over whole, '. If it holds a second table, remove one; if the rows are ',
        'parts to add up, set repeated = "sum" under [sources.cases].'
    ) as message
    from copies
    window whole as (partition by table_key, year)
    qualify is_repeated and avg(case when is_repeated then 1e0 else 0e0 end) over whole >= {{ limit.repeated_share }}
        and count(*) over (partition by table_key) > 1 and avg(mean_count) over whole >= {{ limit.mean_count }}
),

totals as (
    select table_key, table_name, table_columns, year, {{ cases_where() }} as cases from counts group by table_key, table_name, table_columns, year
)

select 'overlapping-counts' as code, condition, year, message from ({{ by_condition('across') }}) as repeats
union all
select 'overlapping-counts' as code, condition, year, message from ({{ by_condition('inside') }}) as repeats
union all
select 'overlapping-counts' as code, null, one.year, concat(
    one.table_name, ' and ', other.table_name, ' have different columns, but the same number of cases in ', one.year, ': ', one.cases,
    '. If they divide the same cases in two ways, remove one; if not, set repeated = "sum" under [sources.cases].'
) as message
from totals as one
join totals as other on {{ same('other', 'one', 'year', 'cases') }} and one.table_key < other.table_key
where one.table_columns <> other.table_columns and one.cases >= {{ limit.equal_total }}
