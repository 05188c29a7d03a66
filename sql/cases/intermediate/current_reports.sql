-- Every case report, judged on whether it is the case's current version and then on its status.
-- grain: record
-- stored: view
select
    {{ unjudged('reports') }},
    {{ verdict(
        'reports',
        ('superseded.record is not null', "'superseded by a later report'") if has('intermediate.superseded_reports') else (),
        ('not ' ~ status_counts('status'), "'status not counted'")
    ) }}
from intermediate.case_reports as reports
{% if has('intermediate.superseded_reports') -%}
left join intermediate.superseded_reports as superseded on superseded.record = reports.record
{%- endif %}
