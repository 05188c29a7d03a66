-- The ages at which the data are cut: the bands' lower bounds, and the limits of conditions.
-- Reference rates that have no population cannot be pooled, so their bounds are cuts too.
-- A default break gives way if it falls inside a band of the files. A break that the config asks for does not.
-- grain: cut_age
-- datasets: together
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
    {% if not settings.rates.age_breaks %}where {{ splits_no_band('cut_age') }}{% endif %}
    union all
    select cut_age, false as is_break from limits
    {% if unpooled_reference -%}
    union all
    select given_age_from as cut_age, false as is_break from staging.reference_rates where {{ splits_no_band('given_age_from') }}
    {%- endif %}
)

select cut_age, bool_or(is_break) as is_break
from cuts
cross join intermediate.age_range
where cut_age >= first_age and cut_age < end_age
group by cut_age
