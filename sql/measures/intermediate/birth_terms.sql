-- The terms of infant mortality, and of any condition set against live births.
-- Only infant mortality is given by sex: the sex in the births is the child's, and a case may be the mother.
{% set groups, measures = cols(*birth_dimensions), settings.measures -%}
{% set both_sexes = "sex = 'All'" if 'sex' in groups else 'true' -%}
{{ skip_unless(has('intermediate.infant_deaths') or measures.against_births, 'no condition is set against births') -}}
with by_condition as (
    select
        {{ cols('condition', 'year', 'years_pooled', groups, 'cases').of('totals') }},
        conditions.sex is null and conditions.age_from = 0 as includes_infants,
        births.births,
        case
            when births.year is null then {{ note_text('no_group_births') }}
            when births.why_null is not null then births.why_null
            when births.births = 0 then {{ note_text('no_births') }}
        end as why_null
    from intermediate.group_totals as totals
    join intermediate.conditions as conditions on conditions.condition = totals.condition
    left join intermediate.usable_births as births on {{ same('births', 'totals', 'year', 'years_pooled', groups) }}
    where {{ is_total(by.without(groups), 'totals') }}
)
{%- if has('intermediate.infant_deaths') %},

infants as (
    select
        by_condition.*,
        case when counted.condition is null then 0 else counted.deaths end as deaths,
        has_wide_band,
        has_unknown_age,
        every_age_unknown
    from by_condition
    left join intermediate.infant_deaths as counted on {{ same('counted', 'by_condition', 'condition', 'year', 'years_pooled', groups) }}
    where includes_infants
        {% if measures.deaths is not none %}and {{ is_death('by_condition.condition') }}{% endif %}
)
{%- endif %}

{% if has('intermediate.infant_deaths') -%}
select
    {{ keys_with_all(groups) }}, 'infant_mortality' as measure, 'rate' as method, deaths as numerator, births as denominator,
    cast(null as bigint) as other_cases,
    coalesce(why_null, case
        when has_wide_band then {{ note_text('infants_with_children') }}
        when deaths is null then {{ note_text('masked_count') }}
        when every_age_unknown then {{ note_text('every_age_unknown') }}
    end) as why_null,
    concat_ws('; ',
        case when has_unknown_age then {{ note_text('unknown_death_ages') }} end
        {%- if measures.deaths is none and not all_are_deaths and not measures.total_deaths and not given('cases', 'death_date') %},
        {{ note_text('cases_as_deaths') }}
        {%- endif %}
    ) as remark
from infants
{% endif -%}
{% if measures.against_births -%}
{{ 'union all' if has('intermediate.infant_deaths') }}
select
    {{ keys_with_all(groups) }}, 'per_live_birth' as measure, 'rate' as method, cases as numerator, births as denominator,
    cast(null as bigint) as other_cases,
    coalesce(why_null, case when cases is null then {{ note_text('masked_count') }} end) as why_null, cast(null as varchar) as remark
from by_condition
where {{ is_named('condition', measures.against_births) }} and {{ both_sexes }}
{% endif %}
