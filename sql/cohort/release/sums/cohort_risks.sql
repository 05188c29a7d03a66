-- The span's counts are those of its intervals, and add up over groups. With a row a person, all the people are the
-- rows used. Where every follow-up ends in an outcome, the people are the events of all the outcomes.
{% set start = ['time_from'] -%}
with intervals as (
    select
        *,
        time_from = min(time_from) over () as is_first,
        time_from = max(time_from) over () as is_last
    from main.life_table
)

select {{ curve_cell('events') }} as total, {{ curve_cell('events', start) }} as part, 'intervals' as along from intervals
union all
select {{ curve_cell('lost') }}, if(is_last, {{ curve_cell('withdrawn', start) }}, {{ curve_cell('censored', start) }}), 'intervals'
from intervals
union all
select {{ curve_cell('people') }}, {{ curve_cell('entered', start) }}, 'intervals' from intervals
union all
select {{ curve_cell('people') }}, {{ curve_cell('at_risk', start) }}, 'intervals' from intervals where is_first
union all
select {{ curve_cell('first events') }}, {{ curve_cell('events') }}, 'span' from intervals where is_first
union all
select {{ cell('rows', ["'cohort'", "'used'"]) }}, {{ curve_cell('people') }}, 'people of ' || outcome
from main.cohort_risks
where measure = 'rate' and {{ is_total(cohort.fixed) }}
{% for count in ['people', 'events', 'lost'] -%}
{% call(level) group_sums('main.cohort_risks', cohort.fixed, "measure = 'rate'") %}{{ curve_cell(count, rolled_up=level) }}{% endcall %}
{%- endfor %}
union all by name
{{ across_outcomes("(from main.cohort_risks where measure = 'rate')", 'people', 'events', "'every fate'", 'true') }}
