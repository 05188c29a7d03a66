-- `where` leaves out no cases younger or older than all that it keeps, if the population and some condition have those ages.
-- severity: warning
-- guards: landed.{{ source.name }}
{{ skip_unless(left_out and column.kind == 'age', '`where` tests no age') -}}
{% set limits = settings.conditions.values() | map(attribute='ages') | list -%}
with kept as (
    select min(age_from) as youngest, max(coalesce(age_to - 1, age_from)) as oldest from landed.cases where set_aside is null
),

people as (
    select min(age_from) as first_age, max(coalesce(age_to, {{ open_age }})) as end_age from landed.population where set_aside is null
),

lost as (
    select
        sum(cases) as all_cases,
        concat_ws(' or ', case when min(age) < youngest then concat('under ', youngest) end, case when max(age) > oldest then concat('over ', oldest) end) as ages
    from (select label as age, cases from {{ left_out.table }}) as left_out cross join kept cross join people
    where (age < youngest or age > oldest)
        and age >= first_age and age >= {{ (settings.rates.age_breaks or [0])[0] }} and age < least(end_age, {{ thresholds.source_filters.oldest_age }})
        {% if limits and none not in limits %}and (false{% for low, high in limits %} or age between {{ low }} and {{ high }}{% endfor %}){% endif %}
    group by youngest, oldest
)

select 'one-sided-filter' as code,
    {{ only_cases_left_out("concat('age ', ages)", 'all_cases', "'Limit the condition with `ages` instead, which limits its denominator too.'") }} as message
from lost
