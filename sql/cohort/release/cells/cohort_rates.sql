-- Events overall and along each scale.
select
    {{ event_cell() }} as id,
    events as count,
    {% call cost_and_exempt(cohort.by, 1) %}2 + 2 * {{ totals_in(cohort.by) }} + if(scale = 'All', 4, 0){% endcall %},
    {{ is_thin_line('main.cohort_rates', 'events', event_cell(band_from='null')) }} as may_be_zero
from main.cohort_rates
