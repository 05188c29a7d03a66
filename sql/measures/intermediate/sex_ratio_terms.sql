-- The terms of the sex ratio: male cases for each female case. A condition limited to one sex has none.
-- stored: view
{{ skip_unless(given('cases', 'sex'), 'the cases have no sex') -}}
{% set groups = by.without('sex') -%}
{% set period = cols('condition', 'year', 'years_pooled') -%}
with sexes as (
    {% call totals_and_pooled_years('intermediate.case_counts', ['condition'], dimensions | reject('eq', cols('sex')) | list) -%}
        {{ total_count("case when sex = 'Male' then cases else 0 end") }} as males,
        {{ total_count("case when sex = 'Female' then cases else 0 end") }} as females,
        bool_or(sex not in ('Female', 'Male') and coalesce(cases, 1) > 0) as has_others
    {%- endcall %}
),

groups as (
    select
        {{ cols(keys, 'share_covered').of('totals') }},
        case when has_others is null then 0 else males end as males,
        case when has_others is null then 0 else females end as females,
        has_others
    from intermediate.group_totals as totals
    left join sexes on {{ same('sexes', 'totals', period, groups) }}
    where totals.condition in (select condition from intermediate.conditions where sex is null)
        {% if 'sex' in by %}and totals.sex = 'All'{% endif %}
)

select
    {{ keys }}, 'sex_ratio' as measure, 'odds' as method, males as numerator, females as denominator, females as other_cases,
    case
        when share_covered = 0 then {{ note_text('period_not_covered') }}
        when males is null or females is null then {{ note_text('masked_count') }}
        when females = 0 then {{ note_text('no_female_cases') }}
    end as why_null,
    concat_ws('; ', {{ partial_remark() }}, case when has_others then {{ note_text('other_sexes') }} end) as remark
from groups
