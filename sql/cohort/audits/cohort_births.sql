-- A date of birth is not a stand-in such as 1900-01-01, and the rows have not been pasted in twice.
-- severity: warning
{{ skip_unless(cohort.dated and given('cohort', 'birth_date'), 'no age is worked out from dates') -}}
{% set last_seen = 'least(max(exit_date), %s)' % literal(settings.cohort.end) if settings.cohort.end else 'max(exit_date)' -%}
with births as (
    select birth_date, count(*) as row_count, {{ 'cast(sum("count") as bigint)' if given('cohort', 'count') else 'count(*)' }} as people,
        {{ age_on('birth_date', last_seen) }} as oldest, min(record) as record
    from landed.cohort
    where set_aside is null and birth_date is not null
    group by birth_date
)

select 'cohort-birth-date' as code, concat(
    'People in the cohort whose birth_date gives an age over 115, or otherwise looks like a stand-in: ', people, ', as at ',
    file, ', line ', line, '. Their time is counted at that age. Map a stand-in date to "Unknown" with `values`.'
) as message
from ({{ stand_in_births('births') }}) as stand_ins
join landed.cohort as given_rows on given_rows.record = stand_ins.record
{% if not given('cohort', 'person_id') -%}
union all
select 'overlapping-cohorts' as code, concat(
    'Nearly every birth_date in the cohort is on an even number of rows, as if they came twice. People: ', sum(people),
    '. Remove the copies, or map an identifier to person_id.'
) as message
from births
having {{ looks_doubled() }}
{%- endif %}
