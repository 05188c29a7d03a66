-- Each comparison's ratios and difference with their variances, and what stands in the way of each.
-- `effect` is the ratio that the design allows: of risks, of rates or, in a case-control study, of odds.
-- `share_left` is the share of the population's cases that would remain without the exposure. The variances of
-- its logarithm come from the delta method.
-- grain: study, outcome, exposed, design
with ratios as (
    select
        *,
        case
            when a + c + n is null then 'contains a hidden count'
            when n1 = 0 then 'nobody is exposed'
            when n0 = 0 then 'nobody is unexposed'
        end as obstacle,
        {{ proportion_ratio('a', 'n1', 'c', 'n0') }} as ratio,
        case design
            when 'cohort' then {{ proportion_ratio_variance('a', 'n1', 'c', 'n0') }}
            else {{ divide(1, 'a') }} + {{ divide(1, 'c') }}
        end as ratio_variance,
        {{ divide('a * d', 'b * c') }} as odds_ratio,
        {{ divide(1, 'a') }} + {{ divide(1, 'b') }} + {{ divide(1, 'c') }} + {{ divide(1, 'd') }} as odds_variance,
        {{ divide('a', 'n1') }} - {{ divide('c', 'n0') }} as difference,
        {{ z }} * sqrt(nullif(case design
            when 'cohort' then {{ divide('a * b', 'power(n1, 3)') }} + {{ divide('c * d', 'power(n0, 3)') }}
            else {{ divide('a', 'n1 * n1') }} + {{ divide('c', 'n0 * n0') }}
        end, 0)) as difference_margin,
        case design
            when 'case-control' then {{ proportion_ratio('c', '(a + c)', 'd', '(b + d)') }}
            else {{ proportion_ratio('c', 'n0', '(a + c)', 'n') }}
        end as share_left
    from intermediate.comparison_sums
),

judged as (
    select
        *,
        coalesce(obstacle, case
            when a + c = 0 then 'a zero cell: no cases'
            when a = 0 then 'a zero cell: no exposed cases'
            when c = 0 then 'a zero cell: no unexposed cases'
        end) as ratio_obstacle,
        case
            when b = 0 then 'a zero cell: all of the exposed are cases'
            when d = 0 then 'a zero cell: all of the unexposed are cases'
        end as no_others
    from ratios
)

select
    *,
    coalesce(ratio_obstacle, no_others) as odds_obstacle,
    case design when 'case-control' then odds_ratio else ratio end as effect,
    case design when 'case-control' then odds_variance else ratio_variance end as effect_variance,
    coalesce(ratio_obstacle, case design when 'case-control' then no_others end) as effect_obstacle,
    case design
        when 'cohort' then {{ divide('b + (1 - share_left) * (a + d)', 'n * c') }}
        when 'person-time' then {{ log_proportion_variance('c', 'a + c') }}
        else {{ proportion_ratio_variance('c', 'a + c', 'd', 'b + d') }}
    end as share_left_variance,
    {{ divide('top', 'bottom') }} as ratio_mh,
    {{ divide('spread', 'top * bottom') }} as ratio_mh_variance,
    {{ divide('odds_top', 'odds_bottom') }} as odds_mh,
    {{ notes(
        ('is_stratified', "'crude: takes no account of the strata'"),
        ('has_losses', "'follow-up differs between people, and this takes no account of it'")
    ) }} as remark
from judged
