{# A group's cases in one week. #}
{% macro week_cell(rolled_up=none) -%}
{{ group_cell('week', by, ['condition'], ['epoch(week_start)'], rolled_up) }}
{%- endmacro %}

{# A part of a year that no table prints: its share of a week at New Year, or, with no week_start, the cases that are
   in no listed week. #}
{% macro year_part_cell(rolled_up=none) -%}
{{ group_cell('part of a year', by, ['condition'], ['year', 'epoch(week_start)'], rolled_up) }}
{%- endmacro %}

{# The batch's weeks. One that a gap leaves without a count may still have cases on its other days, and those are in its totals. #}
{% macro weeks_in_batch() -%}
{% if has_gaps -%}
(
    select weeks.* replace (coalesce(weeks.cases, held.cases) as cases), held.cases is not null as is_unprinted
    from intermediate.batch_weekly_counts as weeks
    left join intermediate.silent_week_counts as held using ({{ cols('condition', by, 'week_start') }})
)
{%- else %}(select *, false as is_unprinted from intermediate.batch_weekly_counts){% endif %}
{%- endmacro %}

{# Each year that has listed weeks, cut into whole weeks and such parts. #}
{% macro year_parts() -%}
{% set group = cols('condition', by) -%}
with listed as (
    select
        {{ group }},
        coalesce(divided.year, {{ year_of('week_start') }}) as year,
        week_start,
        coalesce(divided.cases, weeks.cases) as cases,
        divided.year is null as is_whole_week
    from {{ weeks_in_batch() }} as weeks
    left join intermediate.new_year_weeks as divided using ({{ group }}, week_start)
)

select * from listed
union all
select {{ group }}, year, null, any_value(years.cases) - sum(listed.cases) as unlisted, false
from listed
join (from intermediate.batch_crude_rates where years_pooled = 1) as years using ({{ group }}, year)
group by {{ group }}, year
having unlisted > 0
{%- endmacro %}

{# Whether an expected count, which rests on at least seven weeks, has enough cases behind it to be printed in steps. #}
{% macro has_ample_baseline() %}{{ 'false' if suppresses() else 'not ' ~ is_few('7 * coalesce(expected, 0)') }}{% endmacro %}
{# That count, in steps unless the method is `suppress`. #}
{% macro expected_in_steps() %}{{ 'expected' if suppresses() else to_step('expected', 'greatest(1, %s)' % step_for('sqrt(greatest(expected, 0) / 7)')) }}{% endmacro %}
