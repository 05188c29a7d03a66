-- How many of the cohort's people have each length of follow-up and each value of a `summarise` column.
-- records: no
{% set variables = {'follow_up': 'follow_up_time'} -%}
{% for name in settings.cohort.summarise %}{% set _ = variables.update({name if name not in variables else 'cohort_' ~ name: name}) %}{% endfor -%}
with stacked as (
    select
        {{ cols('variable', cohort.fixed, 'people') }},
        cast(case variable
            {% for variable, column in variables.items() %}when {{ literal(variable) }} then {{ ident(column) }} {% endfor %}
        end as double) as observed
    from intermediate.cohort_people
    cross join ({{ rows(variables | list, variable='varchar') }}) as variables
),

counted as (
    select {{ cols('variable', 'observed', cohort.fixed) }}, sum(people) as value_count
    from stacked
    group by {{ cols('variable', 'observed', cohort.fixed) }}
)

select {{ with_totals(['variable', 'observed'], cohort.fixed) }}, cast(sum(value_count) as bigint) as value_count
from counted
group by {{ totals_over(['variable', 'observed'], cohort.fixed) }}
