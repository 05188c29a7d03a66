{# Whether a row of intermediate.gaps names the place of `alias`. #}
{% macro is_place_of_gap(gaps, alias) -%}
true{% for name in by %} and coalesce({{ gaps }}.{{ ident('in_' ~ name) }} = {{ alias }}.{{ ident(name) }}, true){% endfor %}
{%- endmacro %}

{# Whether a gap is stated for every place on any of these days. #}
{% macro is_gap_everywhere(first_day, last_day) -%}
{% if has_gaps -%}
exists (
    select 1 from intermediate.gaps
    where gap_from <= {{ last_day }} and gap_to >= {{ first_day }}{% for name in by %} and {{ ident('in_' ~ name) }} is null{% endfor %}
)
{%- else %}false{% endif %}
{%- endmacro %}

{# Follows a table of series and weeks in FROM, and adds that week of intermediate.gap_weeks as `gapped`. #}
{% macro join_gap_weeks(series, week_start) -%}
{% if has_gaps -%}
left join intermediate.gap_weeks as gapped on {{ same('gapped', series, by) }} and gapped.week_start = {{ week_start }}
{%- endif %}
{%- endmacro %}

{# One of the flags of that join. #}
{% macro gapped(flag) %}{{ 'coalesce(gapped.%s, false)' % flag if has_gaps else 'false' }}{% endmacro %}

{# The person-years that a row would have without its gaps. #}
{% macro years_with_gaps() %}{{ '(person_years + years_in_gaps)' if has_gaps else 'person_years' }}{% endmacro %}

{# A row's cases as a result gives them, under `name`. With no reports at all there is no count, rather than a count of 0. #}
{% macro reported_cases(name='cases') -%}
{% if has_gaps %}case when cases > 0 or not coalesce(person_years = 0 and years_in_gaps > 0, false) then cases end as {{ name }}
{%- else %}cases{{ ' as ' ~ name if name != 'cases' }}{% endif %}
{%- endmacro %}

{# Such a column of a result as it counts in a total: as 0. #}
{% macro in_totals(count, note='note') -%}
{% if has_gaps %}case when {{ has_note(note, 'whole_gap') }} and not {{ has_note(note, 'masked_count') }} then coalesce({{ count }}, 0) else {{ count }} end
{%- else %}{{ count }}{% endif %}
{%- endmacro %}
