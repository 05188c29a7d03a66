-- Events and person-years at risk in each cell of age, period, further time scales and covariates.
-- Every outcome has its own rows, so choose one before adding up person-years.
-- title: Cohort follow-up
-- method: Time at risk runs from the day of entry to the day of exit, which is {{ settings.cohort.exit_day }}.
--   {% if settings.cohort.start %}The study starts on {{ settings.cohort.start }}.{% endif %}
--   {% if settings.cohort.end %}The study ends on {{ settings.cohort.end }}.{% endif %}
--   {% if settings.cohort.lag_days %}A change in exposure takes effect after {{ in_days(settings.cohort.lag_days) }}.{% endif %}
--   {% if settings.cohort.washout_days == 'forever' %}Only a person's first event counts.{% endif %}
--   {% if settings.cohort.washout_days not in (0, 'forever') %}No one is at risk for {{ in_days(settings.cohort.washout_days) }} after an event.{% endif %}
-- source: The Lexis split.
-- labels: age_group, period, {{ settings.cohort.scales | join(', ') }}
-- counts: events
-- denominators: person_years
-- release: count_with_measures(cell=lexis_cell(), denominators_if=shows_time())
-- report:
--   unit: Events and person-years
--   rows: age_group as Age; period
--   columns: events; person_years as Person-years
{% set cell = cols('outcome', cohort.by, 'age_from', 'period_from', cohort.each_scale('from')) -%}
-- grain: {{ cell }}
select
    outcome,        -- The outcome, as defined under [cohort] or as named in the files
    {% for name in cohort.by -%}
    {{ ident(name) }},      -- The value of {{ name }} during this time
    {% endfor -%}
    age_from,
    {{ cohort_age_label() }} as age_group,
    period_from,    -- First calendar year of the period; NULL for durations alone
    {{ cohort_period_label() }} as period,      -- The period's calendar years
    {% for scale in cohort.scales -%}
    {{ ident(scale.name ~ '_from') }},      -- Years since {{ scale.origin }} at which the band starts; NULL before that date, or without one
    {{ ident(scale.name) }},                -- Band of years since {{ scale.origin }}
    {% endfor -%}
    cast(sum(events) as bigint) as events,      -- Events in the cell
    sum(days) / {{ literal(cohort.clock_per_year) }} as person_years    -- Time at risk, in years of 365.25 days
from intermediate.lexis_cells
where left_out_by is null
group by {{ cols(cell, cohort.scales | map(attribute='name')) }}
