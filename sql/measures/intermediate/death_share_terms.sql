-- The terms of proportionate mortality: a cause's deaths over the group's deaths from the total that the config names.
-- stored: view
{% set whole, causes = settings.measures.total_deaths, settings.measures.deaths -%}
{{ skip_unless(whole, 'total_deaths is not set') -}}
with pairs as (
    select
        {{ cols(keys, 'cases', 'share_covered').of('causes') }},
        case when whole.condition is null then 0 else whole.cases end as all_deaths
    from intermediate.group_totals as causes
    left join intermediate.group_totals as whole
        on {{ is_named('whole.condition', [whole]) }} and {{ same('whole', 'causes', keys.without('condition')) }}
    where not {{ is_named('causes.condition', [whole]) }}
        {% if causes is not none %}and {{ is_named('causes.condition', causes) }}{% endif %}
)

select
    {{ keys }}, 'proportionate_mortality' as measure, 'proportion' as method,
    cases as numerator, all_deaths as denominator, all_deaths as other_cases,
    case
        when share_covered = 0 then {{ note_text('period_not_covered') }}
        when cases is null or all_deaths is null then {{ note_text('masked_count') }}
        when cases > all_deaths then {{ note_text('more_than_all_deaths') }}
        when all_deaths = 0 then {{ note_text('no_deaths') }}
    end as why_null,
    {{ partial_remark() }} as remark
from pairs
