-- The births' totals, each with any reason why no measure can rest on it. Births are yearly, so a partial year has none.
-- stored: view
{% set groups = cols(*birth_dimensions) -%}
select
    totals.*,
    case
        when share_covered = 0 then 'the data do not cover this period'
        when share_covered < 1 or share_covered is null then 'partial year: the births may not cover the same days'
        when is_missing then 'the births have no row for all or part of this group'
        when births is null then 'contains a hidden count'
        when not populated or {{ is_unknown(groups) }} then 'no population for this group'
    end as why_null
from intermediate.birth_totals as totals
