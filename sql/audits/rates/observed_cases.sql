-- The SMRs' observed counts are the groups' totals.
{{ differs_from_totals('smr', 'observed') }}
