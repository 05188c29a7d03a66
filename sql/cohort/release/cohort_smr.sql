-- Expected events and person-years stay beside a hidden count, unless there is a washout.
{{ count_with_measures('cohort_smr', event_cell(kind='observed'), limits='exact', denominators_if=shows_time(), worked_out={
    'p_value': printed_p_value(),
    'excess_rate': '(printed_observed - expected) / nullif(person_years, 0) * ' ~ literal(settings.cohort.per),
}) }}
