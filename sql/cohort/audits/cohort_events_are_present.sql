-- No period of a cohort has no events where the two before it suggest many, as when the linkage to a register ends before follow-up does.
-- A rate that was falling is taken to go on falling as fast.
-- severity: warning
with periods as (
    select outcome, band, band_from, events, person_years,
        count(case when events > 0 then 1 end) over (partition by outcome order by band_from) as periods_with_events
    from cohort_rates
    where scale = 'period' and {{ is_total(cohort.by) }} and person_years > 0
),

expectations as (
    select silent.outcome, silent.band, silent.band_from, silent.person_years * latest.rate
        * power(least(1, latest.rate / latest.rate_before), count(*) over (partition by silent.outcome, periods_with_events order by silent.band_from)) as expected
    from periods as silent
    join (
        select outcome, periods_with_events, events / person_years as rate, lag(events / person_years) over (partition by outcome order by band_from) as rate_before
        from periods
        where events > 0
    ) as latest using (outcome, periods_with_events)
    where silent.events = 0 and rate_before > 0
)

select 'absent-events' as code, outcome as condition, concat(
    'The outcome ''', outcome, ''' has no events in ', min_by(band, band_from), case when count(*) > 1 then ' or some later periods' end, ', where about ',
    cast(round(sum(expected)) as bigint), ' would be usual. If events were not recorded then, stop follow-up earlier with `end` under [cohort].'
) as message
from expectations
group by outcome
having sum(expected) >= {{ thresholds.absent_cases.expected_in_place }}
