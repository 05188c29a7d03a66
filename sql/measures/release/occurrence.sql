-- A row needs both of its counts. Its denominator goes with them, since it may be one of them, or the
-- population less one of them.
{% set whole = settings.measures.total_deaths -%}
{% set whole_name = '(select min(condition) from main.crude_rates where ' ~ is_named('condition', [whole]) ~ ')'
    if whole and has('crude_rates') else 'condition' -%}
{% set per_birth = "measure in ('infant_mortality', 'per_live_birth')" -%}
with counts as (
    select *, case when measure = 'proportionate_mortality' then {{ whole_name }} else condition end as other_condition
    from ({{ occurrence_rows() }})
),

assessed as (
    select
        *,
        {{ suppression_of_all(
            ('numerator', occurrence_cell('numerator_kind')),
            ('other_cases', occurrence_cell('other_kind', condition='other_condition')),
            ('case when ' ~ per_birth ~ ' then denominator end', occurrence_cell("'births'", rolled_up='sex', condition="'Live births'"))
        ) }} as suppression,
        case
            when measure in ('case_fatality', 'sex_ratio', 'proportionate_mortality') or {{ per_birth }} then {{ printed('denominator') }}
            when measure in ('prevalence_odds', 'incidence_proportion') then denominator + other_cases - {{ printed('other_cases') }}
            else denominator * {{ rounding_factor('other_cases') }}
        end as printed_denominator,
        {{ rounding_factor('numerator') }} * coalesce(denominator / nullif(printed_denominator, 0), 1) as count_factor
    from counts
)

select
    {{ keys }},
    measure,
    {{ shown(printed('numerator')) }} as numerator,
    {{ as_rate('printed_denominator') }} as denominator,
    {{ shown(printed('other_cases')) }} as other_cases,
    {{ as_figures('estimate * count_factor') }} as estimate,
    {{ as_figures('ci_lower * count_factor') }} as ci_lower,
    {{ as_figures('if(ci_upper <= 1 and estimate * count_factor <= 1 and ci_upper * count_factor > 1, 1, ci_upper * count_factor)') }}
        as ci_upper,
    {{ released_note() }} as note,
    suppression,
    suppression is null and ci_upper is not null and case
        when measure = 'birth_rate' or {{ per_birth }} then {{ is_reliable_rate('numerator', 'estimate') }}
        when measure in ('mean_duration', 'incidence_from_prevalence') then {{ is_reliable('numerator', 'estimate') }}
        when measure in ('prevalence_odds', 'sex_ratio') then {{ is_reliable_proportion('numerator', '(numerator + denominator)') }}
        else {{ is_reliable_proportion('numerator', 'denominator') }}
    end as reliable    -- {{ reliable_means('proportion', 'odds and the sex ratio go by their proportion', 'ratio') }}
from assessed
