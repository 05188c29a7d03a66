-- Every case report, judged on whether it is the case's current version and then on its status.
-- grain: record
-- stored: view
{% set joins_codes = has('intermediate.joined_codes') -%}
select
    {% if joins_codes -%}
    {{ unjudged('reports', 'condition') }},
    coalesce(joined.condition, reports.condition) as condition,
    {%- else -%}
    {{ unjudged('reports') }},
    {%- endif %}
    {{ verdict(
        'reports',
        ('superseded.in_latest_report and superseded.both_count', "'another code of the same case'") if joins_codes else (),
        ('superseded.record is not null', "'superseded by a later report'") if has('intermediate.superseded_reports') else (),
        ('not ' ~ status_counts('status'), "'status not counted'")
    ) }}
from intermediate.case_reports as reports
{% if has('intermediate.superseded_reports') -%}
left join intermediate.superseded_reports as superseded on superseded.record = reports.record
{% endif -%}
{% if joins_codes -%}
left join intermediate.joined_codes as joined on joined.record = reports.record
{%- endif %}
