-- Cohort rows, each judged on its own.
-- grain: record
-- stored: view
{% set spare_time = cohort.dated and given('cohort', 'time') -%}
with landed_rows as (
    select
        {{ unjudged('given_rows') }},
        -- Beside dates, a column called time is not a duration, and its faults do not matter.
        {{ "case when set_aside <> 'rejected' or bad_column <> 'time' then set_aside end" if spare_time else 'set_aside' }} as set_aside,
        bad_column,
        bad_value,
        problem
    from landed.cohort as given_rows
)

select
    {{ unjudged('landed_rows') }},
    {% set counts = [
        ('"count" is null', "'count'", 'null', "'is hidden or unknown'"),
        ('"count" <> 1 and person_id is not null', "'count'", '"count"', "'must be 1 on a row with a person_id'"),
        ('"count" = 0', "'count of zero'"),
    ] if given('cohort', 'count') else [] -%}
    {% if cohort.dated -%}
    {{ verdict(
        'landed_rows',
        ('entry_date is null', "'entry_date'", 'null', "'is blank or unknown'"),
        ('exit_date is null', "'exit_date'", 'null',
            "'is blank or unknown. If follow-up goes on, set the last day of the study as `end` under [cohort]'")
        if cohort.closes is none else
        ('exit_date is null and ' ~ is_event_value('outcome'), "'exit_date'", 'null', "'is blank, so the outcome has no date'"),
        ('exit_date < entry_date', "'exit_date'", 'exit_date', "'is before entry_date'"),
        ('birth_date > entry_date', "'birth_date'", 'birth_date', "'is after entry_date'"),
        *counts
    ) }}
    {%- else -%}
    {{ verdict(
        'landed_rows',
        ('time is null', "'time'", 'null', "'is blank or unknown'"),
        ('time < 0', "'time'", 'time', "'is negative'"),
        ('time > ' ~ literal(1000 * cohort.clock_per_year), "'time'", 'time', "'is over 1,000 years. Set time_unit under [cohort]'"),
        *counts
    ) }}
    {%- endif %}
from landed_rows
