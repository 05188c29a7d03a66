{# NCHS's standards for presenting rates (Vital and Health Statistics 2(200)) and proportions (2(175)). Both are on 95%
   limits, whatever `confidence` is. #}
{% macro z_95() %}1.959963984540054e0{% endmacro %}

{# What `reliable` means, by the kinds of estimate that a table has. It becomes the column's comment. #}
{% macro reliable_means() -%}
{% set rules = {
    'count': 'the count is at least 10',
    'rate': 'a rate rests on at least 10 events, and its 95% interval is no wider than 160% of it',
    'ratio': 'a ratio or other estimate rests on at least 10 events, and its 95% interval is no wider than 160% of it',
    'proportion': 'a proportion has a denominator of at least 30, is neither 0 nor 1, and its exact 95% interval is at most 0.05 wide,'
        ~ ' or else under 0.3 wide and no wider than 130% of it',
    'curve': 'for survival and the risks made from it, that denominator is the effective one, from the Greenwood variance',
} -%}
{% filter wordwrap(80, wrapstring='\n    --   ', break_on_hyphens=false) -%}
True if the row is shown and {% for kind in varargs %}{{ '; ' if not loop.first }}{{ rules.get(kind, kind) }}{% endfor %}
{%- endfilter %}
{%- endmacro %}

{# The rule for rates. Limits at another confidence are stretched to 95%: on the log scale, unless they are symmetric. #}
{% macro is_reliable(count, estimate, test='suppression is null', lower='ci_lower', upper='ci_upper') -%}
{% set stretch = '(%s / %s)' % (z_95(), z) -%}
coalesce({{ test }} and {{ count }} >= 10 and {% if settings.rates.confidence == 0.95 %}{{ upper }} - {{ lower }}{% else %}case
        when {{ lower }} <= 0 or abs({{ upper }} + {{ lower }} - 2 * {{ estimate }}) < 1e-9 * {{ estimate }} then ({{ upper }} - {{ lower }}) * {{ stretch }}
        else {{ estimate }} * (power({{ upper }} / nullif({{ estimate }}, 0), {{ stretch }}) - power({{ lower }} / nullif({{ estimate }}, 0), {{ stretch }}))
    end{% endif %} <= 1.6 * {{ estimate }}, false)
{%- endmacro %}

{# The same for a rate with Poisson limits, whose width from 10 events on is under 140%. #}
{% macro is_reliable_rate(count, estimate) -%}
({{ count }} >= 10 and {{ estimate }} is not null)
{%- endmacro %}

{# The rule for the proportion x / n, on Clopper–Pearson limits. NCHS has a statistician review one of 0 or 1. #}
{% macro is_reliable_proportion(x, n) -%}
{% set width = '(beta_quantile(0.975e0, %s + 1, %s - %s) - beta_quantile(0.025e0, %s, %s - %s + 1))' % (x, n, x, x, n, x) -%}
case when {{ n }} >= 30 and {{ x }} > 0 and {{ x }} < {{ n }}
        then {{ width }} < least(0.3, greatest(0.05, 1.3 * {{ x }} / {{ n }})) else false
    end
{%- endmacro %}

{# The same for survival or, if `of_risk`, its complement. The denominator is that of a simple proportion with the
   same variance (Korn and Graubard), which the lower log-log limit gives back. #}
{% macro is_reliable_curve(survival, lower, of_risk=false) -%}
{% set effective -%}
((1 - {{ survival }}) / nullif({{ survival }} * power(ln(ln({{ lower }}) / ln({{ survival }})) * ln({{ survival }}) / {{ z }}, 2), 0))
{%- endset -%}
{% set rounded = 'round(%s, 6)' % effective -%}
case when {{ lower }} > 0 and {{ lower }} < {{ survival }} and {{ survival }} < 1
    then {{ is_reliable_proportion('(%s * %s)' % ('(1 - %s)' % survival if of_risk else survival, rounded), rounded) }} else false
end
{%- endmacro %}
