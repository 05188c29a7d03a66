-- Attributable fractions where the exposure goes with more cases, and prevented fractions where it goes with fewer.
-- Each is 1 less a ratio, and takes its limits from that ratio's logarithm. The cohort's come from its rates.
-- stored: view
with effects as (
    select * from intermediate.comparison_effects where outcome is null or design = 'person-time'
),

ratios as (
    select *, 'attributable' as kind, 'exposed' as among, 1 / nullif(effect, 0) as remaining, effect_variance as variance from effects
    union all select *, 'attributable', 'population', share_left, share_left_variance from effects
    union all select *, 'prevented', 'exposed', effect, effect_variance from effects
    union all select *, 'prevented', 'population', 1 / nullif(share_left, 0), share_left_variance from effects
)

select
    study, outcome, exposed, unexposed, design, a, n1, c, n0,
    concat(kind, '_fraction_', among) as measure,
    1 - remaining as estimate,
    case when variance > 0 then 1 - {{ log_limit('remaining', 'variance', '+') }} end as ci_lower,
    case when variance > 0 then 1 - {{ log_limit('remaining', 'variance', '-') }} end as ci_upper,
    coalesce(why_no_effect, case
        when kind = 'attributable' and effect < 1 then {{ note_text('exposure_lowers') }}
        when kind = 'prevented' and effect > 1 then {{ note_text('exposure_raises') }}
    end) as why_null,
    nullif(concat_ws('; ',
        remark,
        case when design = 'case-control' then {{ note_text('odds_for_risk') }} end,
        case when outcome is not null and among = 'population' then {{ note_text('two_groups_alone') }} end,
        case when variance <= 0 then {{ note_text('zero_variance') }} end
    ), '') as remark
from ratios
