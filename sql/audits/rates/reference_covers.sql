-- The reference has rates of its own for every condition and age.
-- severity: warning
select 'reference-lacks-condition' as code, concat('reference_rates has no rates for ''', condition, ''', so it has no SMR.') as message
from intermediate.conditions
where condition not in (select condition from intermediate.band_reference_rates)
union all
select 'reference-ages' as code, concat('reference_rates starts above age ', min(age_from), ', so its youngest rate is used for the ages below it.') as message
from intermediate.band_reference_rates
where below_table
having count(*) > 0
