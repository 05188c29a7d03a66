-- Every case report validated: used, or the first reason to set it aside.
-- grain: record
-- stored: view
{% set years, covers = settings.rates.years or (1, 9999), settings.cases.covers -%}
{% set episodes = has('intermediate.repeat_episodes') -%}
with reports as (
    select
        *,
        {% if settings.conditions -%}
        exists (select 1 from intermediate.condition_codes as codes where {{ meets('codes', 'latest') }})
        {%- else %}true{% endif %} as is_defined
        {%- if has_gaps %},
        -- A case with only a year is in a gap if the whole year is.
        exists (
            select 1 from intermediate.gaps as gaps
            where gap_from <= coalesce(latest.event_date, {{ first_day_of('latest.year') }})
                and gap_to >= coalesce(latest.event_date, {{ last_day_of('latest.year') }}) and {{ is_place_of_gap('gaps', 'latest') }}
        ) as is_in_gap
        {%- endif %}
    from intermediate.{{ 'revised_counts' if settings.cases.counts else 'current_reports' }} as latest
)

select
    {{ data_columns('reports', 'is_defined', *(['is_in_gap'] if has_gaps else [])) }},
    {% call(rule) validate('reports') %}
        when not is_defined then {{ rule.exclude('no_condition') }}
        {% if episodes %}when repeats.record is not null then {{ rule.exclude('same_episode') }}{% endif %}
        when coalesce(age_to, age + 1) <= age_range.first_age or age >= age_range.end_age then {{ rule.exclude('outside_ages') }}
        when year < {{ years[0] }}
            {% if covers %}or coalesce(event_date, {{ last_day_of('year') }}) < {{ literal(covers[0]) }}{% endif %}
            then {{ rule.exclude('before_period') }}
        when year > {{ years[1] }} or event_date > {{ as_of }} or year > {{ year_of(as_of) }}
            {% if covers %}or coalesce(event_date, {{ first_day_of('year') }}) > {{ literal(covers[1]) }}{% endif %}
            then {{ rule.exclude('after_period') }}
        {% if has_gaps %}when is_in_gap then {{ rule.exclude('in_gap') }}{% endif %}
    {% endcall %}
from reports
cross join intermediate.age_range as age_range
{% if episodes -%}
left join (select distinct record from intermediate.repeat_episodes where for_every_condition) as repeats
    on repeats.record = reports.record
{%- endif %}
