-- Live births and the mid-year population for every total and window.
-- grain: {{ cols('year', 'years_pooled', *birth_dimensions) }}
{% call totals_and_pooled_years('intermediate.birth_cells', [], birth_dimensions) -%}
    {{ total('births', 'bigint') }} as births,
    {{ total('population') }} as population,
    bool_or(populated) as populated,
    bool_or(carried) as carried,
    bool_or(is_missing) as is_missing,
    max(window_share) as share_covered
{%- endcall %}
