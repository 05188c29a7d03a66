-- The feed has not gone quiet. Without stale_after_days the limit is 14 days, and applies only to a feed that
-- looks live: it reported in the past year, and neither `covers` nor `years` has ended.
-- severity: warning
{% set stated_days, covers, years = settings.nightly.stale_after_days, settings.cases.covers, settings.rates.years -%}
select 'stale-reports' as code, concat(
    'The newest report is dated ', newest_report, ', ', age_days, ' days before the as-of date. ',
    'Check that the files still arrive, or raise stale_after_days under [nightly]. If reports have stopped, `gaps` under [cases] says so.'
) as message, stale.stale as year, newest_report as first_day, {{ as_of }} as last_day
from (select * from meta.freshness where newest_report is not null) as freshness
{{ series(year_of('newest_report'), year_of(as_of), 'stale') }}
{% if stated_days is none -%}
where age_days > {{ thresholds.silence.stale_days }} and age_days <= {{ thresholds.silence.longest_gap_days }}
    {% if covers %}and {{ literal(covers[1]) }} >= {{ as_of }}{% endif %}
    {% if years %}and {{ years[1] }} >= {{ year_of(as_of) }}{% endif %}
{%- else -%}
where age_days > {{ stated_days }}
{%- endif %}
    and not {{ is_gap_everywhere(as_of, as_of) }}
