-- The counts above zero that each condition brings to the release, by which a large project is cut into batches.
select condition, count(*) as counts from main.specific_rates where cases > 0 group by condition
