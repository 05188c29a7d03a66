-- intermediate.group_strata for adjusting by sex as well as age. A row for both sexes is split into female and male, which get
-- equal weight. Any other or unknown sex has no weighted_sex there.
{{ skip_unless(settings.rates.adjust_for_sex, 'adjust_for_sex is off') -}}
with sexes as (
    select conditions.condition, found.sex as own_sex, 1e0 / count(*) over (partition by conditions.condition) as sex_share
    from facts.conditions as conditions
    join (select distinct sex from facts.people where sex in ('Female', 'Male')) as found
        on coalesce(conditions.sex, found.sex) = found.sex
),

strata as (
    {% call totals_and_pooled_years('(select *, sex as own_sex from facts.strata)', ['condition', 'age_from', 'own_sex']) -%}
    {{ stratum_sums('case when populated then person_years else 0 end') }},
    max(window_share) as share_covered
    {%- endcall %}
)

{% set is_one_sex = "sex <> 'All'" if 'sex' in by else 'false' -%}
select
    strata.* exclude (own_sex),
    case when {{ is_one_sex }} then cast(strata.own_sex as varchar) else sexes.own_sex end as weighted_sex,
    case when {{ is_one_sex }} then 1e0 else sex_share end as sex_share
from strata
left join sexes on {{ same('sexes', 'strata', 'condition', 'own_sex') }}
