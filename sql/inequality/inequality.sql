-- How much the adjusted rate differs from one end of a ranked column, such as deprivation, to the other.
-- title: Inequality
-- method: A line is fitted through the groups' adjusted rates against their rank, as a share of the person-years, each group
--   weighted by its person-years. The slope index (SII) is the line's rate at the last rank less that at the first, and the
--   relative index (RII) is their ratio. The SII has normal limits, and the RII Fieller's.
-- source: Pamuk 1985; Mackenbach and Kunst 1997; as in PHEindicatormethods, which simulates its limits.
-- estimates: sii (sii_lower, sii_upper) as rate, rii (rii_lower, rii_upper) as ratio
-- rests on: cases, rates, population, ages, standards, inequality, comparator
-- release: own file
-- report:
--   unit: Rates per {{ thousands(settings.rates.per) }} person-years, adjusted to the {{ settings.rates.standard_name(settings.rates.standards[0]) }}
--   rows: condition; years_pooled as Period
--   columns: sii as Slope index; rii as Relative index
--   footnote: On a line fitted through the groups, the slope index is the rate at the last rank less that at the first,
--     and the relative index is their ratio. A condition is left out if a group's rate is hidden or not known.
-- grain: {{ keys }}, dimension, standard
{% set row = cols(keys, 'dimension', 'standard') -%}
-- Groups that share a rank, as one decile of several regions does, share its midpoint.
with ranked as (
    select
        *,
        person_years / sum(person_years) over whole as people_share,
        (sum(person_years) over up_to_rank - sum(person_years) over same_rank / 2) / sum(person_years) over whole - 0.5 as from_middle
    from intermediate.ranked_groups
    where person_years > 0
    window
        whole as (partition by {{ row }}),
        same_rank as (partition by {{ row }}, rank_order),
        up_to_rank as (partition by {{ row }} order by rank_order)
),

-- The slope, and the line's two ends, are each a weighted sum of the rates.
weights as (
    select *, people_share * from_middle / nullif(sum(people_share * from_middle * from_middle) over (partition by {{ row }}), 0) as slope_weight
    from ranked
),

ends as (
    select *, people_share + slope_weight / 2 as last_weight, people_share - slope_weight / 2 as first_weight from weights
),

sums as (
    select
        {{ row }},
        sum(slope_weight * rate) as sii,
        {{ z }} * sqrt(sum(power(slope_weight * se, 2))) as margin,
        sum(last_weight * rate) as last_rate,
        sum(first_weight * rate) as first_rate,
        sum(power(last_weight * se, 2)) as last_variance,
        sum(power(first_weight * se, 2)) as first_variance,
        sum(last_weight * first_weight * se * se) as covariance
    from ends
    group by {{ row }}
),

coverage as (
    select
        {{ row }},
        count(distinct case when person_years > 0 then rank_order end) as ranks_peopled,
        bool_or(rate is null and coalesce(person_years, 1) > 0) as lacks_rate,
        max(rate) as highest_rate,
        sum(cases - cases_of_unknown_age) as cases_used,
        bool_or(carried) as carried,
        min(share_covered) as share_covered
    from intermediate.ranked_groups
    group by {{ row }}
),

-- Fieller's limits are the roots of a·R² − 2b·R + c = 0.
quadratics as (
    select
        coverage.*,
        sums.* exclude ({{ row }}),
        1 - cases_used / nullif(totals.cases, 0) as share_left_out,
        {{ is_many('(totals.cases - cases_used)', 'totals.cases') }} as leaves_out_many,
        first_rate * first_rate - power({{ z }}, 2) * first_variance as fieller_a,
        first_rate * last_rate - power({{ z }}, 2) * covariance as fieller_b,
        last_rate * last_rate - power({{ z }}, 2) * last_variance as fieller_c
    from coverage
    join intermediate.group_totals as totals on {{ same('totals', 'coverage', keys) }}
    left join sums on {{ same('sums', 'coverage', row) }} and ranks_peopled >= 2 and not lacks_rate and highest_rate > 0
),

roots as (
    select
        *,
        case when first_rate > 0 and last_rate > 0 then last_rate / first_rate end as rii,
        case when first_rate > 0 and last_rate > 0 and fieller_a > 0
            then sqrt(greatest(fieller_b * fieller_b - fieller_a * fieller_c, 0)) end as root
    from quadratics
)

select
    {{ keys }},
    dimension,                          -- The ranked column
    standard,
    sii,                                -- Slope index: the rate at the last rank less that at the first, per {{ thousands(settings.rates.per) }} person-years
    sii - margin as sii_lower,          -- Its lower confidence limit
    sii + margin as sii_upper,          -- Its upper confidence limit
    rii,                                -- Relative index: the rate at the last rank over that at the first
    case when root is not null then greatest(least((fieller_b - root) / fieller_a, rii), 0) end as rii_lower,   -- Its lower confidence limit
    case when root is not null then greatest((fieller_b + root) / fieller_a, rii) end as rii_upper,             -- Its upper confidence limit
    nullif(concat_ws('; ',
        case
            when lacks_rate then {{ note_text('rank_without_rate') }}
            when ranks_peopled < 2 then {{ note_text('few_ranks') }}
            when highest_rate = 0 then {{ note_text('no_ranked_cases') }}
            when rii is null then {{ note_text('line_below_zero') }}
            when root is null then {{ note_text('first_rank_may_be_zero') }}
        end,
        {% set left_out = "concat(%s, ' of cases')" % percent('share_left_out') -%}
        case when sii is not null and share_left_out > 1e-9 then case
            when leaves_out_many then {{ note_text('many_unranked_cases', cases=left_out) }}
            else {{ note_text('unranked_cases', cases=left_out) }}
        end end,
        case when sii is not null and ranks_peopled < ranks_listed then {{ note_text('some_ranks_empty') }} end,
        case when sii is not null and carried then {{ note_text('carried_population') }} end,
        case when sii is not null then {{ partial_remark() }} end
    ), '') as note
from roots
join (select dimension, count(*) as ranks_listed from intermediate.ranks group by dimension) as listed using (dimension)
