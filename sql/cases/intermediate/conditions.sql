-- The conditions reported, each with the sex and ages that its denominator is limited to.
-- grain: condition
with named as (
    {% if settings.conditions -%}
    select condition, sex, age_from, age_to from intermediate.definitions
    {%- else -%}
    select condition, cast(null as varchar) as sex, 0 as age_from, {{ open_age }} as age_to
    from (
        select distinct condition from intermediate.case_counts
        {% if not given('cases', 'condition') %}union select {{ full_name("'All cases'") }} as condition{% endif %}
    ) as found
    {%- endif %}
)

select condition, sex, greatest(age_from, first_age) as age_from, least(age_to, end_age) as age_to
from named
cross join intermediate.age_range
