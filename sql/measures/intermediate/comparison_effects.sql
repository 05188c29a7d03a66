-- Each comparison's ratios and difference with their variances, and why any of them cannot be had.
-- `effect` is the ratio that the design allows: of risks, of rates or, in a case-control study, of odds.
-- `share_left` is the share of the population's cases that would remain without the exposure. The variances of
-- its logarithm come from the delta method.
-- grain: study, outcome, exposed, design
with ratios as (
    select
        *,
        case
            when a + c + n is null then {{ note_text('masked_count') }}
            when n1 = 0 then {{ note_text('nobody_exposed') }}
            when n0 = 0 then {{ note_text('nobody_unexposed') }}
        end as why_null,
        {{ proportion_ratio('a', 'n1', 'c', 'n0') }} as ratio,
        case design
            when 'cohort' then {{ proportion_ratio_variance('a', 'n1', 'c', 'n0') }}
            else 1 / nullif(a, 0) + 1 / nullif(c, 0)
        end as ratio_variance,
        a * d / nullif(b * c, 0) as odds_ratio,
        1 / nullif(a, 0) + 1 / nullif(b, 0) + 1 / nullif(c, 0) + 1 / nullif(d, 0) as odds_variance,
        a / nullif(n1, 0) - c / nullif(n0, 0) as difference,
        {{ z }} * sqrt(nullif(case design
            when 'cohort' then a * b / nullif(power(n1, 3), 0) + c * d / nullif(power(n0, 3), 0)
            else a / nullif(n1 * n1, 0) + c / nullif(n0 * n0, 0)
        end, 0)) as difference_margin,
        case design
            when 'case-control' then {{ proportion_ratio('c', '(a + c)', 'd', '(b + d)') }}
            else {{ proportion_ratio('c', 'n0', '(a + c)', 'n') }}
        end as share_left
    from intermediate.comparison_sums
),

checked as (
    select
        *,
        coalesce(why_null, case
            when a + c = 0 then {{ note_text('zero_cases') }}
            when a = 0 then {{ note_text('zero_exposed_cases') }}
            when c = 0 then {{ note_text('zero_unexposed_cases') }}
        end) as why_no_ratio,
        case
            when b = 0 then {{ note_text('all_exposed_are_cases') }}
            when d = 0 then {{ note_text('all_unexposed_are_cases') }}
        end as no_others
    from ratios
)

select
    *,
    coalesce(why_no_ratio, no_others) as why_no_odds,
    case design when 'case-control' then odds_ratio else ratio end as effect,
    case design when 'case-control' then odds_variance else ratio_variance end as effect_variance,
    coalesce(why_no_ratio, case design when 'case-control' then no_others end) as why_no_effect,
    case design
        when 'cohort' then (b + (1 - share_left) * (a + d)) / nullif(n * c, 0)
        when 'person-time' then {{ log_proportion_variance('c', 'a + c') }}
        else {{ proportion_ratio_variance('c', 'a + c', 'd', 'b + d') }}
    end as share_left_variance,
    numerator / nullif(denominator, 0) as ratio_mh,
    variance_sum / nullif(numerator * denominator, 0) as ratio_mh_variance,
    odds_numerator / nullif(odds_denominator, 0) as odds_mh,
    nullif(concat_ws('; ',
        case when is_stratified then {{ note_text('ignores_strata') }} end,
        case when has_losses then {{ note_text('ignores_losses') }} end
    ), '') as remark
from checked
