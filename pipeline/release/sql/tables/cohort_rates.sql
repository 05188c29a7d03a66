-- A hidden count takes its rate and limits with it.
with judged as (
    select
        *,
        {{ suppression_of('events', event_cell()) }} as suppression,
        {{ printed_rate('events', 'rate', 'person_years', literal(settings.cohort.per)) }}
    from main.cohort_rates
)

{{ rate_columns(cols('outcome', cohort.by, 'scale', 'band', 'band_from'), 'events', time_test=shows_time()) }}
