-- Every case report with its final verdict: used, or the first reason to set it aside.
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
    from intermediate.current_reports as latest
)

select
    {{ unjudged('reports', 'is_defined') }},
    {{ verdict(
        'reports',
        ('not is_defined', "'meets no condition'"),
        ('repeats.record is not null', "'same episode as an earlier report'") if episodes else (),
        ('coalesce(age_to, age + 1) <= first_age or age >= end_age', "'outside the ages covered'"),
        ('year < ' ~ years[0], "'before the period reported'"),
        ('coalesce(event_date, make_date(year, 12, 31)) < ' ~ literal(covers[0]), "'before the period reported'") if covers else (),
        ('year > ' ~ years[1] ~ ' or event_date > ' ~ as_of ~ ' or year > year(' ~ as_of ~ ')', "'after the period reported'"),
        ('coalesce(event_date, make_date(year, 1, 1)) > ' ~ literal(covers[1]), "'after the period reported'") if covers else ()
    ) }}
from reports
cross join intermediate.age_range
{% if episodes -%}
left join (select distinct record from intermediate.repeat_episodes where for_every_condition) as repeats
    on repeats.record = reports.record
{%- endif %}
