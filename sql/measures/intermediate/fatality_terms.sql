-- The terms of case fatality: the period's new cases that have died, over all of its new cases.
-- It is too low while the last cases have not been followed for as long as deaths usually take. A week's shortfall is let pass.
-- stored: view
{{ skip_unless(given('cases', 'death_date'), 'the cases have no death_date') -}}
{% set least_follow_up = days_between('least(last_day, followed_to)', 'followed_to') -%}
select
    {{ keys.of('totals') }}, 'case_fatality' as measure, 'proportion' as method, deaths as numerator, cases as denominator, cases as other_cases,
    case
        when share_covered = 0 then {{ note_text('period_not_covered') }}
        when cases is null then {{ note_text('masked_count') }}
        when deaths is null then {{ note_text('undated_death') }}
        when cases = 0 then {{ note_text('no_new_cases') }}
        when usual_days > greatest(7, ({{ days_between('first_day', 'followed_to') }} + {{ least_follow_up }}) / 2) then {{ note_text('deaths_to_come') }}
    end as why_null,
    concat_ws('; ',
        {{ partial_remark() }},
        case when {{ days_between('last_day', as_of) }} < {{ settings.measures.fatality_days or 1 }}
            or {{ least_follow_up }} + 7 < long_days then {{ note_text('may_yet_die') }} end
    ) as remark
from intermediate.illness_totals as totals
left join intermediate.death_delays as delays on delays.condition = totals.condition
