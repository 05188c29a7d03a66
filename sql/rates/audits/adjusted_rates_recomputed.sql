-- Each adjusted rate, its standard error and its cases agree with a second route from the strata and the standard.
-- This one shares no step with weighted_strata: it cuts both at the ages where both start a band.
-- guards: adjusted_rates
{% set row, by_sex = cols(keys, 'standard'), settings.rates.adjust_for_sex -%}
with pairs as (
    select bands.condition, standards.standard, bands.age_from, standards.age_from as standard_from, standards.weight
    from (select distinct condition, age_from, age_to from facts.bands) as bands
    join staging.standards as standards on standards.age_from < bands.age_to and bands.age_from < standards.age_to
),

cut as (
    select *, max(case when age_from = standard_from then age_from else -1 end) over earlier as cut_at
    from pairs
    window earlier as (partition by condition, standard order by age_from)
),

weights as (
    select condition, standard, cut_at, sum(weight) / sum(sum(weight)) over (partition by condition, standard) as band_share
    from (select distinct condition, standard, cut_at, standard_from, weight from cut) as standard_bands
    group by condition, standard, cut_at
),

bands as (
    select *, count(*) over (partition by condition, standard, cut_at) as bands_in_cut
    from (select distinct condition, standard, age_from, cut_at from cut) as listed
    join weights using (condition, standard, cut_at)
),

{% set banded -%}
intermediate.{{ 'sex_strata' if by_sex else 'group_strata' }} as strata join bands using (condition, age_from)
{%- endset -%}
terms as (
    select {{ row }}, band_share{{ ' * sex_share' if by_sex }} as standard_share, cases, coalesce(nullif(person_years, 0), cases) as person_years
    from {{ banded }}
    where bands_in_cut = 1{{ ' and sex_share is not null' if by_sex }}
    union all
    select {{ row }}, max(band_share{{ ' * sex_share' if by_sex }}), {{ as_count('sum(cases)') }}, coalesce(nullif(sum(person_years), 0), sum(cases))
    from {{ banded }}
    where bands_in_cut > 1{{ ' and sex_share is not null' if by_sex }}
    group by {{ row }}, cut_at{{ ', weighted_sex' if by_sex }}
),

recomputed as (
    select {{ row }}, {{ adjusted_rate_and_variance() }}
    from (select *, {{ rounded_specific_rate() }} as specific_rate from terms) as rated
    group by {{ row }}
)

select {{ row.of('published') }}
from adjusted_rates as published
left join recomputed on {{ same('recomputed', 'published', row) }}
where published.rate is not null and not coalesce(
    abs(published.rate - recomputed.rate) <= 1e-9 * recomputed.rate
    and abs(published.se * published.se - recomputed.variance) <= 1e-9 * recomputed.variance,
    false
)
union all
select {{ keys }}, 'cases of all ages' from ({{ differs_from_totals('adjusted_rates', 'cases', ['standard']) }}) as miscounted
