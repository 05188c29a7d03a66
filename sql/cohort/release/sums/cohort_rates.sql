-- Events add up along each scale and over each covariate. Those of the recurrent outcomes are the rows of `events` used.
select {{ event_cell("'All'", 'null') }} as total, {{ event_cell() }} as part, 'along ' || scale as along
from main.cohort_rates
where scale <> 'All'
union all
select {{ cell('rows', ["'events'", "'used'"]) }}, {{ event_cell() }}, 'outcomes'
from main.cohort_rates
where scale = 'All' and {{ is_total(cohort.by) }} and outcome in (select outcome from meta.cohort_outcomes where is_recurrent)
{% call(level) group_sums('main.cohort_rates', cohort.by) %}{{ event_cell(rolled_up=level) }}{% endcall %}
