-- A hidden count takes its rate and limits with it. Person-years stay: alone they say nothing of the cases.
with judged as (
    select
        *,
        {{ suppression_of('cases', case_cell('age_group')) }} as suppression,
        {{ printed_rate('cases', 'rate', 'person_years', per, settings.rates.crude_interval) }}
    from main.specific_rates
)

{{ rate_columns(cols(keys, 'age_group', 'age_from'), 'cases') }}
