-- Deaths are not added to other events, since a person may be in both lists. There are two signs that they are: a condition of deaths
-- takes the same codes as one that is not, or a condition takes a year's cases from files that are named for different events.
-- severity: warning
-- guards: intermediate.case_counts
{% set has_twins = settings.measures.deaths and settings.conditions -%}
{{ skip_unless(has_twins or kinds_of_event, 'nothing says that only some cases are deaths') -}}
with twins as (
    {% if has_twins -%}
    select condition, concat('''', min(condition) over alike, ''' and ''', max(condition) over alike, ''' count the same rows, but only one is under `deaths`.') as sign
    from intermediate.condition_codes
    group by condition, sex, age_from, age_to
    window alike as (partition by string_agg(cast(code as varchar), ',' order by code), sex, age_from, age_to)
    qualify bool_or({{ is_death('condition') }}) over alike and not bool_and({{ is_death('condition') }}) over alike
    {%- else %}{{ rows([], condition='varchar', sign='varchar') }}{% endif %}
)

select 'overlapping-extracts' as code, condition, year, 'deaths and other events may be added up' as note,
    concat(sign, ' If the files hold different events, give each its own `dataset` under [[sources.cases]].') as message
from (
    select condition, cast(null as integer) as year, sign from twins
    {% if kinds_of_event -%}
    union all
    select condition, year, concat('One condition adds up ', min(min(named)) over (), ' and ', max(max(named)) over (), '.')
    from intermediate.condition_cases as cases
    join ({{ rows(kinds_of_event, entry='integer', file='varchar', kind='varchar', named='varchar') }}) as files on {{ same('files', 'cases', 'entry', 'file') }}
    where reported and not exists (select 1 from twins)
    group by condition, year
    having min(kind) <> max(kind)
    {%- endif %}
) as signs
