-- The finest groups that have people or cases, numbered.
-- grain: group_id
-- datasets: together
{{ skip_unless(has('crude_rates'), 'there are no rates') -}}
{% set group = cols(by, 'sex') -%}
with found as (
    select distinct {{ group }} from intermediate.midyear_population
    union
    select distinct {{ group }} from intermediate.case_counts
)

select
    cast(row_number() over (order by {{ group.of('found') }}) as integer) as group_id,  -- Stands for the group in the other parts
    {% for name in by -%}
    found.{{ ident(name) }} as {{ label_of(name) }},  -- The group's {{ name }}
    {% endfor -%}
    sex         -- Its sex, whether or not the rates are by sex
from found
