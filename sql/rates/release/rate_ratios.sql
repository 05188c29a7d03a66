-- A ratio or a difference would give either rate from the other, so it needs both to be released.
with rates as (
    select {{ cols(keys, 'standard') }}, released.rate, released.reliable, exact.rate as exact_rate,
        coalesce(released.suppression, if(released.rate is null and exact.rate is not null, 'complementary', null)) as suppression
    from main.adjusted_rates as exact
    join release.adjusted_rates as released using ({{ cols(keys, 'standard') }})
),

assessed as (
    select
        ratios.* replace (round(difference, {{ places_for('greatest(rates.exact_rate, rates.exact_rate - difference)', 1) }}) as difference),
        rates.rate as shown_rate,
        rates.reliable and reference.reliable as both_reliable,
        coalesce(rates.suppression, if(reference.suppression is null, null, 'complementary')) as suppression
    from main.rate_ratios as ratios
    join rates on {{ same('rates', 'ratios', keys, 'standard') }}
    {{ join_reference('rates', 'ratios', ['standard']) }}
)

{{ printed_table(
    'rate_ratios', 'assessed', exact=ages_are_exact('own', 'reference'), note=without_shares('note'),
    worked_out={'difference': 'round(shown_rate * (1 - 1 / nullif(printed_ratio, 0)), %s)' % places_for('shown_rate', 1)},
    reliable='both_reliable and ratio is not null', reliable_by=['both adjusted rates are reliable']
) }}
