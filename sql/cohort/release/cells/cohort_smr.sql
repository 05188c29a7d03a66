-- Observed events, which are fewer than all the events where some time has no reference rate.
select
    {{ event_cell(kind='observed') }} as id,
    observed as count,
    1 + {{ totals_in(cohort.by) }} as cost,
    {{ is_exempt(cohort.by) }} as exempt,
    {{ is_thin_line('main.cohort_smr', 'observed', event_cell(band_from='null')) }} as may_be_zero
from main.cohort_smr
