-- An estimate is shown with the count of its deaths so far. The numbers at risk are never shown: they differ by a few
-- from one another, and from those of `survival` and `life_table`.
{% set group = cols('outcome', cohort.fixed) -%}
with by_deaths as (
    select
        estimates.* exclude (at_risk),
        cast(null as bigint) as at_risk,    -- Never released; the survival table has numbers at risk
        case when rests_on_few then 'primary' else {{ suppression_of('deaths', net_cell(day_from='0', day_to='days')) }} end as by_own_deaths
    from main.net_survival as estimates
    left join intermediate.net_points using ({{ group }}, age_group, time)
),

-- A standardised estimate, less the other four age groups, would give a fifth that is hidden.
assessed as (
    select
        *,
        coalesce(by_own_deaths, case
            when age_group = 'Standardised' and survival is not null
                and count(by_own_deaths) filter (age_group <> 'All') over (partition by {{ group }}, estimator, time) = 1
                then 'complementary'
        end) as suppression
    from by_deaths
)

{{ printed_table('net_survival', 'assessed', reliable=is_reliable_curve('assessed.survival', 'assessed.ci_lower'), reliable_by=['proportion', 'curve']) }}
