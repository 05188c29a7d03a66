-- Events add up along each scale and over each covariate.
select {{ event_cell("'All'", 'null') }} as total, {{ event_cell() }} as part, 'along ' || scale as along
from main.cohort_rates
where scale <> 'All'
{% call(level) group_sums('main.cohort_rates', cohort.by, 'true') %}{{ event_cell(rolled_up=level) }}{% endcall %}
