{# For a message or a method: the baseline's years. #}
{% macro excess_years() %}{{ settings.rates.span_label(settings.measures.excess_baseline or ()) }}{% endmacro %}

{# The released columns of an excess, from rows with `suppression` and `baseline_shown`. The expected count is a weighted
   sum of the baseline's weeks, and the limits rest on their squares, so both need every one of them to be shown. With
   rounding, the excess moves with the count, or else it would give the true one back. Exact halves are common,
   so a first rounding keeps the order of a sum from deciding them. #}
{% macro released_excess(places) -%}
{% set is_shown = 'suppression is null and baseline_shown' -%}
{{ shown(printed('observed')) }} as observed,
    {{ shown('round(round(expected, 6), %d)' % places, is_shown) }} as expected,
    {% for column in ['excess', 'ci_lower', 'ci_upper'] -%}
    case when {{ is_shown }} then round(round({{ column }}{% if rounds() %} - observed + {{ printed('observed') }}{% endif %}, 6), {{ places }}) end as {{ column }},
    {% endfor -%}
    {{ released_note('note', ('not baseline_shown', note_words('hidden_baseline_weeks'))) }} as note,
    suppression,
    coalesce({{ is_shown }} and excess is not null and expected >= 10, false)
        as reliable    -- {{ reliable_means('it has an excess, and at least 10 cases are expected') }}
{%- endmacro %}
