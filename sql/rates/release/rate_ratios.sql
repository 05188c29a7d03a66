-- A ratio or a difference would give either rate from the other, so it needs both to be released.
with rates as (
    select
        {{ cols(keys, 'standard') }},
        exact.rate as exact_rate,
        exact.rate * {{ rounding_factor('exact.cases') }} as rate,
        {{ rounding_factor('exact.cases') }} as count_factor,
        released.reliable,
        coalesce(released.suppression, case when released.rate is null and exact.rate is not null then 'complementary' end)
            as suppression
    from main.adjusted_rates as exact
    join release.adjusted_rates as released using ({{ cols(keys, 'standard') }})
),

assessed as (
    select
        ratios.*,
        basis,
        rates.exact_rate - ratios.difference as known_rate,
        case when basis = 'whole' then reference.exact_rate else known_rate * {{ rounding_factor('known_cases') }} end as printed_reference,
        rates.count_factor * coalesce(known_rate / nullif(printed_reference, 0), 1) as count_factor,
        rates.rate - printed_reference as rate_gap,
        greatest(rates.rate, printed_reference) as larger_rate,
        rates.reliable and reference.reliable as both_reliable,
        coalesce(rates.suppression, case when reference.suppression is not null or basis is null then 'complementary' end) as suppression
    from main.rate_ratios as ratios
    join rates on {{ same('rates', 'ratios', keys, 'standard') }}
    join ({{ comparator_counts() }}) as comparators on {{ same('comparators', 'ratios', keys) }}
    {{ join_reference('rates', 'ratios', ['standard']) }}
)

select
    {{ keys }},
    standard,
    {{ as_ratio('ratio * count_factor') }} as ratio,
    {{ as_ratio('ci_lower * count_factor') }} as ci_lower,
    {{ as_ratio('ci_upper * count_factor') }} as ci_upper,
    {{ shown('round(rate_gap, ' ~ places_for('larger_rate', 1) ~ ')') }} as difference,
    {{ released_note(whole_basis_note(without_shares('note'))) }} as note,
    suppression,
    coalesce(suppression is null and both_reliable and ratio is not null, false) as reliable    -- {{ reliable_means('both adjusted rates are reliable') }}
from assessed
