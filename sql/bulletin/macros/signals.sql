{# Whether one series' groups have all the people of another's. #}
{% macro contains_people(whole, part) -%}
(true{% for name in by %} and {{ whole }}.{{ ident(name) }} in ('All', {{ part }}.{{ ident(name) }}){% endfor %})
{%- endmacro %}

{# Whether two series' groups have any people in common. #}
{% macro share_people(left, right) -%}
(true{% for name in by %} and ({{ left }}.{{ ident(name) }} in ('All', {{ right }}.{{ ident(name) }}) or {{ right }}.{{ ident(name) }} = 'All'){% endfor %})
{%- endmacro %}

{# A signal can speak for one of its own week or the next either way. One that is only likely cannot speak for an alert. #}
{% macro may_lead(leader, other) -%}
(abs({{ days_between(leader ~ '.week_start', other ~ '.week_start') }}) <= 7 and ({{ leader }}.is_alert or not {{ other }}.is_alert))
{%- endmacro %}
