-- The macros that add up rows, or give whole queries.
-- records: no
with weeks as (select 'a' as series, range as week_start, range % 5 as cases from range(220)),
births (birth_date, row_count, people, oldest, record) as (values (date '1900-01-01', 3, 3, 119, 4), (date '1950-02-03', 1, 1, 69, 1)),
groups (reference_region, reference_county, reference_sex, known_in) as (values ('All', 'All', 'Male', '110'), ('All', 'All', 'Male', '000')),
known (region, county, sex, known_in) as (values ('All', 'All', 'All', '110'), ('All', 'All', 'Male', '110')),
sums as (select 0.25e0 * range as standard_share, 8e0 as specific_rate, range as cases, 50e0 as person_years, true as populated,
    range = 1 as carried, range as "count", 2 * range as row_count from range(3)),
unchecked as (
    select range as record, 'f' as file, range + 2 as line, 0 as entry, least(range, 3) as stratum, range as figure,
        null::varchar as set_aside, null::varchar as bad_column, null::varchar as bad_value, null::varchar as problem
    from range(5)
),
checked as (
    select {{ data_columns('unchecked') }},
        {% call(rule) validate('unchecked') %}
            when figure = 0 then {{ rule.exclude('nothing') }}
            when figure = 1 then {{ rule.reject('figure', 'is one') }}
        {% endcall %}
    from unchecked
)

{% for query in [
    'select ' ~ stratum_sums() ~ ', ' ~ adjusted_rate_and_variance() ~ ', ' ~ total_count('cases') ~ ', ' ~ cases_in_cells() ~ ', '
        ~ looks_doubled() ~ ' from sums',
    'select ' ~ cases_where() ~ ', ' ~ cases_where("sex = 'Male'") ~ ', ' ~ first_place() ~ ' from staging.cases',
    stand_in_births('births'),
    'select known.* from known join groups on ' ~ is_comparator('known', 'groups'),
    'select *, ' ~ subdivisions_within('part', 'whole') ~ ' from (' ~ dated_ranges() ~ ') as part, (' ~ dated_ranges() ~ ') as whole',
    "select listed.code from (select 'T40.1 | X42' as codes) as given " ~ each_code('codes'),
    cohort_rates_at("select 'died' as outcome, 'Male' as sex, 70 as age, 2020 as year"),
    'select sum(cases) over ' ~ ears_baseline('series') ~ ', sum(cases) over ' ~ farrington_baseline('series') ~ ', sum(cases) over '
        ~ recent_weeks('series') ~ ' from weeks qualify week_start = 219',
    validate_repeats('population', 'checked', cols('stratum'), ['figure']),
    rows([('a', 1), ('b', 2)], label='varchar', number='integer'),
] -%}
select {{ loop.index }} as query, concat_ws(' | ', *columns(*)) as found from ({{ query }})
{{ 'union all' if not loop.last }}
{% endfor %}
