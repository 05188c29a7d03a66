{# The first day of the week: Monday for ISO weeks, Sunday for MMWR weeks. Counting from a known first day
   avoids the weekday functions, which engines number differently. #}
{% macro week_start_of(day) -%}
{% set elapsed = days_between("date '1900-01-01'" if settings.cases.weeks == 'iso' else "date '1899-12-31'", day) -%}
{{ add_days(day, '-((' ~ elapsed ~ ' % 7 + 7) % 7)') }}
{%- endmacro %}

{# The day of the month, with 31 for the last day of any. #}
{% macro day_of_month(date) %}case when day({{ add_days(date, 1) }}) = 1 then 31 else day({{ date }}) end{% endmacro %}

{# EARS C2. A week's baseline is the seven weeks from nine to three before it. #}
{% set first_back, last_back = 9, 3 -%}
{% set weeks = first_back - last_back + 1 -%}

{# The number of weeks in the baseline. #}
{% macro ears_weeks() %}{{ weeks }}{% endmacro %}

{# How many weeks back it starts. #}
{% macro ears_reach() %}{{ first_back }}{% endmacro %}

{# The baseline as a window over a series' weeks. #}
{% macro ears_baseline(series) -%}
(partition by {{ series }} order by week_start rows between {{ first_back }} preceding and {{ last_back }} preceding)
{%- endmacro %}

{# The threshold from the baseline's sum and sum of squares: its mean plus 3.0902 (the normal quantile at 0.999) sample
   standard deviations. The floor keeps one case after a flat baseline from alerting. #}
{% macro ears_threshold(sum, sum_of_squares) -%}
{{ sum }} / {{ weeks }}e0 + 3.090232306167813e0
        * sqrt(greatest(({{ weeks }} * {{ sum_of_squares }} - {{ sum }} * {{ sum }}) / {{ weeks * (weeks - 1) }}e0, 0.25e0))
{%- endmacro %}

{# Farrington flexible. A week's baseline is the weeks from 212 to 27 before it, as in fits/farrington.py. #}
{% macro farrington_reach() %}212{% endmacro %}

{# The number of weeks in that baseline. #}
{% macro farrington_weeks() %}186{% endmacro %}

{# That baseline as a window over a series' weeks. #}
{% macro farrington_baseline(series) -%}
(partition by {{ series }} order by week_start rows between {{ farrington_reach() }} preceding and 27 preceding)
{%- endmacro %}

{# A Farrington alert needs this many cases in the week and the three before it. #}
{% macro fewest_recent_cases() %}5{% endmacro %}

{# Those four weeks as a window. #}
{% macro recent_weeks(series) -%}
(partition by {{ series }} order by week_start rows between 3 preceding and current row)
{%- endmacro %}
