{# The calendar of the years reported. A year starts on [rates] year_starts, and is named for the calendar year of its first
   day. facts.periods has the same as rows. #}
{% set month, day = settings.rates.year_starts.split('-') | map('int') -%}

{# The year that a date is in. #}
{% macro year_of(date) -%}
{% if settings.rates.has_calendar_years %}year({{ date }})
{%- else %}(year({{ date }}) - case when {{ month_and_day(date) }} < {{ 100 * month + day }} then 1 else 0 end){% endif %}
{%- endmacro %}

{# The date on which a year starts. #}
{% macro first_day_of(year) %}make_date({{ year }}, {{ month }}, {{ day }}){% endmacro %}

{# The date on which it ends. #}
{% macro last_day_of(year) %}{{ add_days(first_day_of(year ~ ' + 1'), -1) }}{% endmacro %}

{# The date half way through it. #}
{% macro middle_day_of(year) %}{{ 'make_date(%s, 7, 1)' % year if settings.rates.has_calendar_years else add_days(first_day_of(year), 182) }}{% endmacro %}

{# On the scale of the population's estimates, which goes by months: 2020.5 is 1 July 2020. #}
{% macro midpoint_of(year) -%}
({{ year }} + {{ literal(0.5 + (month - 1 + (day - 1) / [31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31][month - 1]) / 12) }})
{%- endmacro %}

{# The year that a week counts in: the one that holds its fourth day. #}
{% macro year_of_week(week_start) %}{{ year_of(add_days(week_start, 3)) }}{% endmacro %}
