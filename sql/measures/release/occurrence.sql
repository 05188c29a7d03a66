-- A row needs both of its counts. Its denominator goes with them, since it may be one of them, or the
-- population less one of them.
{% set whole = settings.measures.total_deaths -%}
{% set whole_name = '(select min(condition) from main.crude_rates where ' ~ is_named('condition', [whole]) ~ ')'
    if whole and has('crude_rates') else 'condition' -%}
{% set per_birth = "measure in ('infant_mortality', 'per_live_birth')" -%}
with counts as (
    select *, if(measure = 'proportionate_mortality', {{ whole_name }}, condition) as other_condition, if({{ per_birth }}, denominator, null) as births
    from ({{ occurrence_rows() }})
),

assessed as (
    select
        * replace (
            {#- Those ill at the start are mostly none, and under `perturb` a zero is hidden. #}
            greatest(suppression, if(measure = 'incidence_proportion', null, why_hidden_other_cases)) as suppression,
            case
                when {{ per_birth }} then printed_births
                when measure in ('prevalence_odds', 'incidence_proportion') then denominator + other_cases - coalesce(printed_other_cases, 0)
                else denominator * {{ printed_share('other_cases') }}
            end as denominator
        ),
        denominator as true_denominator
    from {{ with_printed('counts', {
        'numerator': occurrence_cell('numerator_kind'),
        'other_cases': occurrence_cell('other_kind', condition='other_condition'),
        'births': occurrence_cell("'births'", rolled_up='sex', condition="'Live births'"),
    }, needs=['numerator', 'births']) }}
)

{% set is_sound -%}
ci_upper is not null and case
    when measure = 'birth_rate' or {{ per_birth }} then {{ is_reliable_rate('numerator', 'estimate') }}
    when measure in ('mean_duration', 'incidence_from_prevalence') then {{ is_reliable('numerator', 'estimate') }}
    when measure in ('prevalence_odds', 'sex_ratio') then {{ is_reliable_proportion('numerator', '(numerator + denominator)') }}
    else {{ is_reliable_proportion('numerator', 'denominator') }}
end
{%- endset -%}
{{ printed_table(
    'occurrence', 'assessed', denominators_if='suppression is null',
    worked_out={'estimate': 'estimate * %s * coalesce(true_denominator / nullif(denominator, 0), 1)' % printed_share('numerator')},
    reliable=is_sound, reliable_by=['proportion', 'odds and the sex ratio go by their proportion', 'ratio']
) }}
