-- Events in the finest cells of the cohort. Zeros are hidden among those of one age band.
select
    {{ lexis_cell() }} as id,
    events as count,
    0 as cost,
    {{ is_exempt(cohort.by) }} as exempt,
    {{ is_thin_line('main.person_time', 'events', event_cell("'age'", 'age_from')) }} as may_be_zero
from main.person_time
