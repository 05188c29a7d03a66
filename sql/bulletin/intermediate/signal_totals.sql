-- Each signal beside the labels of every series that contains it, its own included.
-- grain: signal_number, condition, {{ by }}
-- datasets: together
with totals as (
    select distinct {{ with_totals(cols('signal_number', 'condition'), by) }}
    from intermediate.signals
    group by {{ totals_over(cols('signal_number', 'condition'), dimensions) }}
)

select totals.* exclude (condition), broader as condition
from totals
join intermediate.nested_conditions on narrower = totals.condition
