-- Every exposure row with its verdict: used, or the first reason to set it aside.
-- grain: record
-- stored: view
{% set rules = [('faults.record is not null and disputed_column is null', "'person not in the cohort'")] -%}
{% for name in cohort.changing -%}
{% set _ = rules.extend([
    (is_among(ident(name), cohort.total_words) ~ ' and ' ~ ident(name) ~ " <> 'ALL'", literal(name), ident(name),
        "'marks a total, which does not belong here. If it is a real value, give it another name with `values`'"),
    ('disputed_column = ' ~ literal(name), literal(name), ident(name), "'differs between rows for the same person and date'"),
]) -%}
{% endfor -%}
select {{ unjudged('given_rows') }}, {{ verdict('given_rows', *rules) }}
from landed.exposures as given_rows
left join intermediate.exposure_faults as faults on faults.record = given_rows.record
