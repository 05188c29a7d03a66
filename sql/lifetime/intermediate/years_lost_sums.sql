-- The sums behind each adjusted rate of years lost, named as for adjusted_rates. A death's usual weight, with the standard
-- cut off at years_lost_before, is multiplied by the years that it loses.
-- grain: {{ keys }}, standard
with shares as (
    select shares.*, years_each
    from facts.weights as shares
    join intermediate.years_lost_bands as bands on {{ same('bands', 'shares', 'condition', 'age_from') }}
),

cut_standards as (
    select condition, standard, sum(standard_share) as share_kept
    from (select distinct condition, standard, shared_from, standard_share from shares) as bands
    group by condition, standard
),

terms as (
    select
        {{ keys.of('strata') }},
        shares.standard,
        strata.cases,
        true as is_weighted,
        years_each * weighted.standard_share / nullif(share_kept * weighted.weighted_years, 0) * {{ per }} as case_weight
    from intermediate.{{ 'sex_strata' if settings.rates.adjust_for_sex else 'group_strata' }} as strata
    join shares on {{ same('shares', 'strata', 'condition', 'age_from') }}
    join cut_standards on {{ same('cut_standards', 'shares', 'condition', 'standard') }}
    join intermediate.weighted_strata as weighted
        on {{ same('weighted', 'strata', keys, ['weighted_sex'] if settings.rates.adjust_for_sex else []) }}
        and {{ same('weighted', 'shares', 'standard', 'shared_from') }}
)

select
    {{ keys }},
    standard,
    {{ total('case when cases = 0 then 0 else case_weight * cases end') }} as rate,
    {{ total('case when cases = 0 then 0 else case_weight * case_weight * cases end') }} as variance,
    {{ weight_summaries() }}
from terms
group by {{ keys }}, standard
