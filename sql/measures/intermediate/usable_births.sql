-- Live births and the mid-year population for every total and window, with any reason why no measure can rest on them.
-- Births are yearly, so a partial year has none.
{% set groups = cols(*birth_dimensions) -%}
-- grain: {{ cols('year', 'years_pooled', groups) }}
with totals as (
    {% call totals_and_pooled_years('intermediate.birth_cells', [], birth_dimensions) -%}
    {{ total('births', 'bigint') }} as births,
    {{ total('population') }} as population,
    bool_or(populated) as populated,
    bool_or(carried) as carried,
    bool_or(is_missing) as is_missing,
    max(window_share) as share_covered
    {%- endcall %}
)

select
    totals.*,
    case
        when share_covered = 0 then {{ note_text('period_not_covered') }}
        when share_covered < 1 or share_covered is null then {{ note_text('partial_year_births') }}
        when is_missing then {{ note_text('missing_births') }}
        when births is null then {{ note_text('masked_count') }}
        when not populated or {{ is_unknown(groups) }} then {{ note_text('no_population') }}
    end as why_null
from totals
