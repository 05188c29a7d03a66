-- The reference rates are per person-year, and no row is missing from them. The row for the age below would stand in for it.
-- severity: warning
with tables as (
    select condition, sex, given_year,
        bool_or(given_age_to < age_to and age_to < {{ open_age }}) as has_gap,
        -- Bare lower bounds leave no gap, so a missing one shows as fewer bands than the condition has elsewhere.
        count(given_age_to) = 0 and count(*) < max(count(*)) over (partition by condition) as lacks_bounds
    from staging.reference_rates
    group by condition, sex, given_year
)

select 'reference-gaps' as code, concat(
    'reference_rates lacks some ages', coalesce(', as for ' || nullif(min(concat_ws(', ', condition, sex, given_year)), ''), ''),
    '. The nearest younger row is used for them; add rows with a rate of 0 if that is meant.'
) as message
from tables
where has_gap or lacks_bounds
having count(*) > 0
union all
select 'reference-unit' as code,
    'Many reference rates are above 1 a person-year. If they are per 100,000, set per = 100000 under [sources.reference_rates].' as message
from staging.reference_rates
having count(case when rate > {{ thresholds.reference.high_rate }} then 1 end) > {{ thresholds.reference.high_share }} * count(rate)
