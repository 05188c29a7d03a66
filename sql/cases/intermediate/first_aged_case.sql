-- One row if any case has an age.
-- records: no
select 1 as found from landed.cases where age_from is not null or birth_date is not null limit 1
