{# A hidden row's own note could describe its count, so the reason replaces it. Each further argument is
   (test, reason) for measures that are withheld although the count is not. #}
{% macro released_note(note='note') -%}
case
    when suppression = 'primary' then {{ note_text('hidden_primary', largest=settings.release.threshold - 1) }}
    when suppression = 'complementary' then {{ note_text('hidden_complementary') }}
    {% for test, reason in varargs -%}
    when {{ test }} then {% if has_gaps -%}
        -- The count is still shown, so a reader must still be told of a gap in it.
        concat_ws('; ', {{ note_text('withheld', reason=literal(reason)) }}{% for code in ['gap', 'whole_gap', 'week_in_gap', 'week_has_gap'] -%}
        , case when {{ has_note(note, code) }} then {{ note_text(code) }} end{% endfor %})
        {%- else %}{{ note_text('withheld', reason=literal(reason)) }}{% endif %}
    {% endfor -%}
    else {{ note }}
end
{%- endmacro %}

{# The share of unknown ages, times the cases, is a count. #}
{% macro without_shares(note) -%}
regexp_replace({{ note }}, '(under )?[0-9.]+% of cases', 'some cases', 'g')
{%- endmacro %}

{# A table's declared columns as they are released, from `rows`, which adds `suppression` to them.
     limits           how the estimates follow a rounded count: all are `scaled` with it, or the first has Poisson
                      limits, `exact` or `normal`; or they stay `unchanged`
     withheld         {test: reason} for estimates that are withheld although the count is not
     denominators_if  a test of whether the denominators may be shown. By default they stay beside a hidden count
     reliable         a test in place of the rule for rates, and `reliable_by`, the arguments of reliable_means for it #}
{% macro printed_table(name, rows, limits=none, withheld={}, denominators_if='true', reliable=none, note='note', figures=none,
    reliable_by=['passes the test in its header']) -%}
{% set table = declared(name) -%}
{% set count, first = table.declared.counts | first | default(none), table.declared.estimates | first | default(none) -%}
{{ refuse_unless(
    limits in ('scaled', 'exact', 'normal') and count or limits == 'unchanged' or not limits and (table.built_in or not (rounds() and first)),
    "say how the estimates follow a rounded count: limits='scaled', 'exact' or 'normal' beside a count, or else 'unchanged'."
) -}}
{% set limits = none if limits == 'unchanged' else limits -%}
{% set is_shown %}suppression is null{% for test in withheld %} and not ({{ test }}){% endfor %}{% endset -%}
select
    {% for column, role in table.roles.items() -%}
    {% if role == 'label' %}{{ ident(column) }}
    {%- elif role == 'count' %}{{ shown(printed(ident(column))) }}
    {%- elif role == 'denominator' %}{{ as_rate(ident(column), denominators_if) }}
    {%- elif role == 'note' %}{{ released_note(note, *withheld.items()) }}
    {%- else %}{{ _rounded(_rescaled(column, count, first, limits), role, is_shown, figures) }}
    {%- endif %}{% if role != 'label' %} as {{ ident(column) }}{% endif %},
    {% endfor -%}
    suppression,
    {% if reliable %}coalesce({{ is_shown }} and {{ reliable }}, false) as reliable    -- {{ reliable_means(*reliable_by) }}
    {%- elif count and first and limits in ('exact', 'normal') -%}
    coalesce({{ is_shown }} and {{ is_reliable_rate(ident(count), ident(first.column)) }}, false) as reliable    -- {{ reliable_means('rate') }}
    {%- elif count and first and first.lower -%}
    {{ is_reliable(ident(count), 'abs(%s)' % ident(first.column), is_shown, ident(first.lower), ident(first.upper)) }}
        as reliable    -- {{ reliable_means('ratio') }}
    {%- elif count %}coalesce({{ is_shown }} and {{ ident(count) }} >= 10, false) as reliable    -- {{ reliable_means('count') }}
    {%- elif first %}{{ is_shown }} and {{ ident(first.column) }} is not null as reliable    -- {{ reliable_means('has its estimate') }}
    {%- else %}true as reliable    -- Always true, since nothing is counted or estimated{% endif %}
from {{ rows }}
{%- endmacro %}

{# Rounding the product first keeps the true count from deciding which way an exact half goes. #}
{% macro _rescaled(column, count, first, limits) -%}
{% if rounds() and limits and (limits == 'scaled' or column == first.column) -%}
round({{ ident(column) }} * {{ rounding_factor(ident(count)) }}, 10)
{%- elif rounds() and limits and column in (first.lower, first.upper) -%}
{% set limit = poisson_lower if column == first.lower else poisson_upper -%}
{{ ident(column) }} * coalesce({{ limit(printed(ident(count)), limits) }} / nullif({{ limit(ident(count), limits) }}, 0), 1)
{%- else %}{{ ident(column) }}{% endif %}
{%- endmacro %}

{# A value rounded as the header's `estimates` line says. #}
{% macro _rounded(value, rounding, test, figures) -%}
{% set kinds = {'rate': as_rate, 'ratio': as_ratio, 'proportion': as_proportion, 'p_value': as_p_value, 'unrounded': shown} -%}
{% if rounding == 'figures' %}{{ as_figures(value, test, figures or (2 if rounds() else 3)) }}
{%- elif rounding == 'one_decimal' %}{{ shown('round(%s, 1)' % value, test) }}
{%- else -%}
{{ refuse_unless(rounding in kinds, "'as %s' is no rounding. Choose figures, one_decimal, %s." % (rounding, kinds | join(', '))) -}}
{{ kinds[rounding](value, test) }}
{%- endif %}
{%- endmacro %}
