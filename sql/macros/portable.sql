{# Expressions that engines write differently, or that fail on one of them. #}

{# NULL when the divisor is zero. #}
{% macro divide(numerator, denominator) -%}
(cast({{ numerator }} as double) / nullif({{ denominator }}, 0))
{%- endmacro %}

{# The days from one date to another. #}
{% macro days_between(earlier, later) -%}
{% if engine == 'spark' %}date_diff('day', {{ earlier }}, {{ later }}){% else %}({{ later }} - {{ earlier }}){% endif %}
{%- endmacro %}

{# The date so many days after `day`. #}
{% macro add_days(day, days) -%}
{% if engine == 'spark' -%}
cast({{ day }} + cast({{ days }} as integer) * interval 1 day as date)
{%- else -%}
({{ day }} + cast({{ days }} as integer))
{%- endif %}
{%- endmacro %}

{# Follows a table in FROM: a row for each integer from first to last, as name.name. Needs first <= last. #}
{% macro series(first, last, name) -%}
cross join lateral unnest(generate_series({{ first }}, {{ last }})) as {{ name }}({{ name }})
{%- endmacro %}

{# Completed years. Someone born on 29 February ages on 1 March. #}
{% macro age_on(birth_date, day) -%}
(year({{ day }}) - year({{ birth_date }}) - case when {{ month_and_day(day) }} < {{ month_and_day(birth_date) }} then 1 else 0 end)
{%- endmacro %}
