-- The terms of each adjusted rate: the specific rate and the standard's share in each age band. Bands that lie in one of the
-- standard's are added up. A stratum that the standard does not weigh, such as unknown age, has a share of 0.
-- A stratum with cases but no people takes its count as its population, as SEER*Stat does.
-- stored: view
{% set term = cols(keys, 'standard', 'weighted_sex', 'shared_from', 'standard_share', 'has_ages') -%}
{% set shared -%}
(
        select strata.*, standard, shared_from, is_merged, has_ages, weights.standard_share * sex_share as standard_share
        from {% if settings.rates.adjust_for_sex %}intermediate.sex_strata
        {%- else %}(select *, 'All' as weighted_sex, 1e0 as sex_share from intermediate.group_strata){% endif %} as strata
        join facts.weights as weights on weights.condition = strata.condition and coalesce(weights.age_from, -1) = coalesce(strata.age_from, -1)
    ) as shared
{%- endset -%}
with bands as (
    select {{ term }}, age_from, cases, person_years, {{ note_columns() }} from {{ shared }} where not is_merged
    union all
    select {{ term }}, min(age_from), {{ stratum_sums() }}, max(share_covered) from {{ shared }} where is_merged group by {{ term }}
),

terms as (
    select *, standard_share is not null as is_weighted, {{ weighted_years() }} as weighted_years from bands
)

select
    * exclude (standard_share),
    coalesce(standard_share, 0) as standard_share,
    case when is_weighted then {{ rounded_specific_rate('weighted_years') }} else 0 end as specific_rate,
    standard_share / nullif(weighted_years, 0) * {{ per }} as case_weight
from terms
