-- The ages at which the data are cut: the bands' lower bounds, and the limits of conditions.
-- A default break gives way if it falls inside a band of the files. A break that the config asks for does not.
-- grain: cut_age
with breaks as (
    {{ rows(settings.rates.age_breaks or [0, 1] + range(5, 100, 5) | list, cut_age='integer') }}
),

limits as (
    select age_from as cut_age from intermediate.definitions
    union
    select age_to as cut_age from intermediate.definitions
),

cuts as (
    select first_age as cut_age, true as is_break from intermediate.age_range
    union all
    select cut_age, true as is_break
    from breaks
    {% if not settings.rates.age_breaks -%}
    where not exists (
        select 1 from intermediate.given_bands as bands where bands.age_from < cut_age and cut_age < bands.age_to
    )
    {%- endif %}
    union all
    select cut_age, false as is_break from limits
)

select cut_age, bool_or(is_break) as is_break
from cuts
cross join intermediate.age_range
where cut_age >= first_age and cut_age < end_age
group by cut_age
