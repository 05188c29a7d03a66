{# Each exact figure that is made from a hidden age band is one more equation for its count. So where `is_coarse`, figures
   are rounded to a step just under their standard error, and limits outwards. #}
{% macro in_steps(column, step='step') -%}
{% set towards = {'ci_lower': 'floor', 'ci_upper': 'ceil'}.get(column, 'round') -%}
if(is_coarse, {{ towards }}({{ column }} / {{ step }}) * {{ step }}, {{ column }}) as {{ column }}
{%- endmacro %}

{# A row's note, which also says if its figures are rounded coarsely. #}
{% macro coarse_note() -%}
nullif(concat_ws('; ', {{ without_shares('note') }}, if(is_coarse, {{ note_text('coarse') }}, null)), '')
{%- endmacro %}

{# A group's deaths before years_lost_before. #}
{% macro early_deaths_cell() %}{{ case_cell("'before years_lost_before'") }}{% endmacro %}
