-- The births' totals, each with any reason why no measure can rest on it. Births are yearly, so a partial year has none.
-- stored: view
{% set groups = cols(*birth_dimensions) -%}
select
    totals.*,
    case
        when share_covered = 0 then {{ note_text('period_not_covered') }}
        when share_covered < 1 or share_covered is null then {{ note_text('partial_year_births') }}
        when is_missing then {{ note_text('missing_births') }}
        when births is null then {{ note_text('masked_count') }}
        when not populated or {{ is_unknown(groups) }} then {{ note_text('no_population') }}
    end as why_null
from intermediate.birth_totals as totals
