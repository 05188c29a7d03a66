-- The reference rates are per person-year and of the right cause: few are near 1 or above, and each overall SMR is one that real data
-- give. Against a true life table, patients' deaths can be any multiple. The squares are close to the exact 95% limits of a count.
-- severity: warning
-- datasets: together
{% set limit = thresholds.reference -%}
with totals as (
    {{ rows([], condition='varchar', observed='double', expected='double', is_life_table='boolean', is_one_cause='boolean', lowest='double', highest='double') }}
    {% if settings.rates.reference == 'reference_rates' and has('smr') -%}
    union all
    select condition, sum(observed), sum(expected), is_life_table, {{ literal(given('cases', 'condition')) }}, {{ limit.population_smrs | join(', ') }}
    from smr
    join (select condition, {{ is_life_table() }} as is_life_table from ({{ reference_rates_for('facts.conditions', 'condition') }}) as rates group by condition) as tested using (condition)
    where years_pooled = 1 and {{ is_total(by) }} and smr is not null
    group by condition, is_life_table
    {% endif %}{% if has('cohort_smr') -%}
    union all
    select outcome, observed, expected, is_life_table, own_values < all_values,
        case when is_life_table then {{ limit.healthiest_smr }} else {{ limit.cohort_smrs[0] }} end, case when is_life_table then null else {{ limit.cohort_smrs[1] }} end
    from cohort_smr
    join (select outcome, {{ is_life_table() }} as is_life_table from intermediate.cohort_reference where is_external group by outcome) as tested using (outcome)
    join (select outcome, count(distinct outcome_value) as own_values from intermediate.outcome_values group by outcome) as own using (outcome)
    cross join (select count(distinct outcome_value) as all_values from intermediate.outcome_values where not {{ reads_as_censoring('outcome_value') }}) as endings
    where scale = 'All' and {{ is_total(cohort.by) }}
    {%- endif %}
),

high_rates as (
    select case when max(rate) > 1 then 'Many reference rates are above 1 a person-year. If they are per 100,000, set per = 100000 under [sources.reference_rates].'
        else 'Many reference rates are just under 1, as chances of surviving are. Turn each chance p into the rate -ln(p).' end as message
    from staging.reference_rates
    having count(case when rate > {{ limit.high_rate }} then 1 end) > {{ limit.high_share }} * count(rate)
)

{% set misfits = 'case when %s then not is_life_table else is_life_table and is_one_cause end' % is_all_deaths('condition') -%}
select 'reference-unit' as code, cast(null as varchar) as condition, message from high_rates
union all
select 'reference-unit' as code, condition, concat(
    min(concat('The reference rates give ''', condition, ''' an overall SMR of ', round(observed / expected, 6))) over (),
    ', which is hard to believe. SMRs in doubt: ', count(*) over (), '. Check that the rates are for the same cause and per person-year, ',
    'not daily or monthly hazards, and that `per` under [sources.reference_rates] is their unit.'
)
from totals
where observed > 0 and expected > 0 and not exists (select 1 from high_rates)
    and (power(sqrt(observed + 0.3) - 1, 2) / expected > case when {{ misfits }} and not is_life_table then {{ limit.misfit_smrs[1] }} else highest end
        or power(sqrt(observed + 1) + 1, 2) / expected < case when {{ misfits }} then {{ limit.misfit_smrs[0] }} else lowest end)
