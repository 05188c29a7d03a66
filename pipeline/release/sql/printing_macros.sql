{# A count as it is printed. One above zero is never rounded down to zero. #}
{% macro printed(count) -%}
{% if rounds() -%}
cast(case when {{ count }} > 0 then greatest(5, 5 * round({{ count }} / 5)) else {{ count }} end as bigint)
{%- else %}{{ count }}{% endif %}
{%- endmacro %}

{# The printed count over the true one: what a measure in proportion to the count is multiplied by. #}
{% macro rounding_factor(count) -%}
{% if rounds() %}coalesce({{ divide(printed(count), count) }}, 1){% else %}1{% endif %}
{%- endmacro %}

{% macro shown(value, test='suppression is null') -%}
case when {{ test }} then {{ value }} end
{%- endmacro %}

{# The decimals that show `value` to `places`, or to two significant figures if that takes more. #}
{% macro places_for(value, places) -%}
case
    when abs({{ value }}) >= {{ 10 ** (1 - places) }} or {{ value }} = 0 then {{ places }}
    else cast(1 - floor(log10(abs({{ value }}))) as integer)
end
{%- endmacro %}

{% macro to_places(value, places, test='suppression is null') -%}
{{ shown('round(' ~ value ~ ', ' ~ places_for(value, places) ~ ')', test) }}
{%- endmacro %}

{% macro as_rate(value, test='suppression is null') %}{{ to_places(value, 1, test) }}{% endmacro %}
{% macro as_ratio(value, test='suppression is null') %}{{ to_places(value, 2, test) }}{% endmacro %}
{% macro as_proportion(value, test='suppression is null') %}{{ to_places(value, 3, test) }}{% endmacro %}

{# Significant figures, and never less than a whole number, for a value whose scale is not known. #}
{% macro as_figures(value, test='suppression is null', figures=3) -%}
{{ shown('round(' ~ value ~ ', cast(greatest(0, ' ~ (figures - 1) ~ ' - floor(log10(nullif(abs(' ~ value ~ '), 0)))) as integer))', test) }}
{%- endmacro %}

{% macro as_p_value(value, test='suppression is null') -%}
case when {{ test }} and {{ value }} is not null then greatest(round({{ value }}, 4), 1e-4) end
{%- endmacro %}

{# A count over `denominator`, and its limits, as the printed count gives them. #}
{% macro printed_rate(count, name, denominator, unit, method='exact') -%}
{% if rounds() -%}
{% set n = printed(count) -%}
{% set lower = n ~ ' - ' ~ z ~ ' * sqrt(' ~ n ~ ')' if method == 'normal' else poisson_lower(n) -%}
{% set upper = n ~ ' + ' ~ z ~ ' * sqrt(' ~ n ~ ')' if method == 'normal' else poisson_upper(n) -%}
{% for value, column in [(n, 'printed_estimate'), (lower, 'printed_lower'), (upper, 'printed_upper')] -%}
case when {{ name }} is not null then {{ divide(value, denominator) }} * {{ unit }} end as {{ column }}{{ ',' if not loop.last }}
{% endfor -%}
{% else -%}
{{ name }} as printed_estimate, ci_lower as printed_lower, ci_upper as printed_upper
{%- endif %}
{%- endmacro %}

{# The NCHS rule: at least 10 events, and an interval no wider than 160% of the estimate. #}
{% macro is_reliable(count, estimate, test='suppression is null', lower='ci_lower', upper='ci_upper') -%}
coalesce({{ test }} and {{ count }} >= 10 and {{ upper }} - {{ lower }} <= 1.6 * {{ estimate }}, false)
{%- endmacro %}

{# A hidden row's own note could describe its count, so the reason replaces it. Each further argument is
   (test, reason) for measures that are withheld although the count is not. #}
{% macro released_note(note='note') -%}
case
    when suppression = 'primary' then 'hidden: rests on a count from 1 to {{ settings.release.threshold - 1 }}'
    when suppression = 'complementary' then 'hidden so that a small count cannot be worked out'
    {% for test, reason in varargs -%}
    when {{ test }} then {{ literal('withheld: ' ~ reason) }}
    {% endfor -%}
    else {{ note }}
end
{%- endmacro %}

{# The share of unknown ages, times the cases, is a count. #}
{% macro without_shares(note) -%}
regexp_replace({{ note }}, '(under )?[0-9.]+% of cases', 'some cases', 'g')
{%- endmacro %}

{# The release of a table of counts over person-years, from `judged`, which has suppression and printed_rate. #}
{% macro rate_columns(labels, count, note='note', time_test='true') -%}
select
    {{ labels }},
    {{ shown(printed(count)) }} as {{ count }},
    {{ as_rate('person_years', time_test) }} as person_years,
    {{ as_rate('printed_estimate') }} as rate,
    {{ as_rate('printed_lower') }} as ci_lower,
    {{ as_rate('printed_upper') }} as ci_upper,
    {{ released_note(note) }} as note,
    suppression,
    {{ is_reliable(count, 'rate') }} as reliable
from judged
{%- endmacro %}
