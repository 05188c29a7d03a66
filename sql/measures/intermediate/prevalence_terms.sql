-- The terms of prevalence, of what follows from it, and of the incidence proportion.
-- A pooled value is the mean of its years. A pooled prevalence has no limits, as the same people count in each year.
-- stored: view
{% set durations = settings.measures.duration_days -%}
with groups as (
    select
        totals.*,
        {% if durations %}durations.days / 365.25e0 as years_ill,{% endif %}
        case when day_covered then ill_on_day end as point,
        case when day_covered and ill_on_day <= population then population - ill_on_day end as not_ill,
        case
            when share_covered = 0 then {{ note_text('period_not_covered') }}
            when share_covered is null then {{ note_text('partial_year_unknown') }}
            when not populated then {{ note_text('no_population') }}
            when population is null then {{ note_text('unknown_population') }}
            when population = 0 then {{ note_text('zero_population') }}
        end as why_no_population,
        nullif(concat_ws('; ',
            case when carried then {{ note_text('carried_population') }} end,
            case when no_earlier_onsets then {{ note_text('no_earlier_onsets') }} end,
            {% if not given('cases', 'end_date') %}{{ note_text('nobody_recovers') }},{% endif %}
            case when ages_limited then {{ note_text('onsets_within_ages') }} end,
            case when years_pooled > 1 then {{ note_text('mean_of_years') }} end
        ), '') as remark,
        {{ partial_remark() }} as if_partial,
        case when years_pooled > 1 then {{ note_text('same_people_in_years') }} end as if_pooled
    from intermediate.illness_totals as totals
    {% if durations -%}
    left join ({{ rows(durations.items() | list, name='varchar', days='double') }}) as durations
        on lower(trim(durations.name)) = lower(totals.condition)
    {%- endif %}
),

checked as (
    select
        *,
        {% for name, count in [('point', 'ill_on_day'), ('lifetime', 'ever_ill')] -%}
        coalesce(why_no_population, case
            when not day_covered then {{ note_text('day_not_covered') }}
            when {{ count }} is null and has_undated then {{ note_text('undated_or_masked') }}
            when {{ count }} is null then {{ note_text('masked_count') }}
            when {{ count }} > population then {{ note_text('more_than_population') }}
        end) as why_no_{{ name }},
        {% endfor -%}
        coalesce(why_no_population, case
            when years_pooled > 1 and share_covered < 1 then {{ note_text('partial_year_in_mean') }}
            when ill_in_year is null then {{ note_text('masked_count') }}
            when ill_in_year > population then {{ note_text('more_than_population') }}
        end) as why_no_period,
        case when point = population then {{ note_text('everyone_ill') }} end as why_no_odds
    from groups
),

prevalences as (
    select
        {{ keys }}, 'period_prevalence' as measure, 'proportion' as method,
        case when share_covered > 0 then ill_in_year end as numerator, population as denominator, cast(null as bigint) as other_cases,
        why_no_period as why_null, concat_ws('; ', if_partial, remark, if_pooled) as remark
    from checked
    {% if given('cases', 'event_date') -%}
    union all
    select {{ keys }}, 'point_prevalence', 'proportion', point, population, null, why_no_point, concat_ws('; ', remark, if_pooled)
    from checked
    union all
    select
        {{ keys }}, 'lifetime_prevalence', 'proportion', case when day_covered then ever_ill end, population, null, why_no_lifetime,
        concat_ws('; ', remark, if_pooled{% if not given('cases', 'death_date') %}, {{ note_text('everyone_alive') }}{% endif %})
    from checked
    union all
    select {{ keys }}, 'prevalence_odds', 'odds', point, not_ill, point, coalesce(why_no_point, why_no_odds), concat_ws('; ', remark, if_pooled)
    from checked
    union all
    -- Odds / rate = ill / (not ill × rate), in years.
    select
        {{ keys }}, 'mean_duration', 'ratio', point, not_ill * (cases / nullif(person_years, 0)), cases,
        coalesce(why_no_point, why_no_odds, case
            when cases is null then {{ note_text('masked_count') }}
            when cases = 0 then {{ note_text('no_new_cases') }}
            when point = 0 then {{ note_text('nobody_ill_on_day') }}
        end),
        concat_ws('; ', if_partial, remark, if_pooled)
    from checked
    {% endif -%}
    {% if durations -%}
    union all
    -- Odds / duration = ill / (not ill × duration), a year.
    select
        {{ keys }}, 'incidence_from_prevalence', 'ratio', point, not_ill * years_ill, null,
        coalesce(why_no_point, why_no_odds), concat_ws('; ', remark, if_pooled)
    from checked
    where years_ill is not null
    {%- endif %}
)

select {{ keys }}, measure, case when years_pooled = 1 then method end as method, numerator, denominator, other_cases, why_null, remark
from prevalences
union all
select
    {{ keys }}, 'incidence_proportion', 'proportion',
    case when share_covered > 0 then first_onsets end, case when ill_at_start <= population then population - ill_at_start end, ill_at_start,
    coalesce(why_no_period, case when ill_at_start = population then {{ note_text('everyone_already_ill') }} end), concat_ws('; ', if_partial, remark)
from checked
