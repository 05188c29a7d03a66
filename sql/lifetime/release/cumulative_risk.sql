-- A risk goes with the count of all ages. Unless it is exact, it is hidden if (rate / se)², which is close to its number of
-- cases, is small. Under `suppress` it needs three times as many if bands on both sides of 75 are hidden,
-- since it then moves by a whole case between the few values that their counts can have.
with assessed as (
    select
        risks.*,
        {{ exact_if('coalesce(youngest_hidden >= 75, true)') }} as is_exact,
        coalesce(power(cumulative_rate / nullif(se, 0), 2), 0) + 1e-9 as effective_cases,
        coalesce(totals.suppression, if(not is_exact and risk is not null and {{ is_few('effective_cases / if(oldest_hidden >= 75, 3, 1)' if suppresses() else 'effective_cases') }}, 'complementary', null)) as suppression
    from main.cumulative_risk as risks
    join release.crude_rates as totals using ({{ keys }})
    {% if suppresses() %}left join intermediate.hidden_ages using ({{ keys }}){% endif %}
)

{{ printed_table('cumulative_risk', 'assessed', exact='is_exact', errors={'cumulative_rate': 'se', 'se': 'se'}, note=without_shares('note'),
    reliable='effective_cases >= 10', reliable_by=['(cumulative_rate / se)² is at least 10']) }}
