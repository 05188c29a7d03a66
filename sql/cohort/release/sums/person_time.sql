-- The finest cells add up to the bands of every scale.
with cells as (
    select *, {{ lexis_cell() }} as own_id from main.person_time
)

select {{ event_cell() }} as total, own_id as part, 'cells' as along
from ({{ along_scales('cells', cols('outcome', cohort.by, 'own_id')) }})
