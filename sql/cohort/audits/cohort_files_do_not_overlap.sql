-- Two cohort files with no person_id do not hold the same people: rows alike in birth, entry and every covariate.
-- Those tell people apart only if they seldom repeat within a file, as they do when births are only years.
-- severity: warning
{{ skip_unless(cohort.dated and given('cohort', 'birth_date') and cohort.has_several_files, 'no two files can be compared') -}}
{% set details = cols('birth_date', 'entry_date', cohort.traits) -%}
{% set limit = thresholds.overlap -%}
{% set unnamed = 'staging.cohort where person_id is null and birth_date is not null' -%}
with people as (
    {{ beside_earlier_table(unnamed, details, 'cast(sum("count") as bigint)', table_key='file', table_name='file') }}
),

files as (
    select table_key, count(*) as kinds from people group by table_key having count(*) >= {{ limit.distinct_share }} * sum(row_count)
)

select 'overlapping-cohorts' as code, concat(
    table_name, ' seems to repeat people of ', earlier_table, ': ', sum(headcount), ', the first on line ', min(line),
    '. With no person_id their time counts twice. Map an identifier to person_id, or remove one file.'
) as message
from people
join files as one on one.table_key = people.table_key
join files as other on other.table_key = people.earlier_key
group by table_name, earlier_table
having count(*) >= greatest({{ limit.shared_people }}, {{ limit.shared_share }} * least(max(one.kinds), max(other.kinds)))
