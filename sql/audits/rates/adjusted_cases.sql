-- The adjusted rates' cases are the groups' totals.
{{ differs_from_totals('adjusted_rates', 'cases', ['standard']) }}
