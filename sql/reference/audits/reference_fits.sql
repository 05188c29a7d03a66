-- Each of the project's age bands has one reference rate, or several that can be pooled.
select concat(
    'The age band ', {{ age_label('age_from', 'age_to') }}, ' spans several rows of reference_rates that cannot be pooled. ',
    'Give the population and cases the reference''s ages and sexes, or give the reference as count and population ',
    'in bands that nest.'
) as message
from facts.reference_rates
where cannot_pool
