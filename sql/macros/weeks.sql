{# The first day of the week: Monday for ISO weeks, Sunday for MMWR weeks. Counting from a known first day
   avoids the weekday functions, which engines number differently. #}
{% macro week_start_of(day) -%}
{% set elapsed = days_between("date '1900-01-01'" if settings.cases.weeks == 'iso' else "date '1899-12-31'", day) -%}
{{ add_days(day, '-((' ~ elapsed ~ ' % 7 + 7) % 7)') }}
{%- endmacro %}

{# The EARS C2 threshold from a seven-week baseline's sum and sum of squares: its mean plus 3.0902 (the normal
   quantile at 0.999) sample standard deviations. The floor keeps one case after a flat baseline from alerting. #}
{% macro ears_threshold(sum, sum_of_squares) -%}
{{ sum }} / 7e0 + 3.090232306167813e0 * sqrt(greatest((7 * {{ sum_of_squares }} - {{ sum }} * {{ sum }}) / 42e0, 0.25e0))
{%- endmacro %}
