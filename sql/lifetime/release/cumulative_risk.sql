-- A risk goes with the count of all ages. Unless it is exact, it is hidden if (rate / se)², which is close to its number of
-- cases, is small. It needs twenty times as many if it has few bands, or is an equation for just one that is hidden.
with assessed as (
    select
        risks.*,
        {{ exact_if('coalesce(hidden_under_75, 0) = 0') }} as is_exact,
        coalesce(power(cumulative_rate / nullif(se, 0), 2), 0) + 1e-9 as effective_cases,
        {{ is_few('effective_cases / if(age_bands < 5%s, 20, 1)' % (' or hidden_under_75 = 1' if suppresses() else '')) }} as has_few,
        coalesce(totals.suppression, if(not is_exact and risk is not null and has_few, 'complementary', null)) as suppression
    from (select *, {{ bands_under(75, 'risks') }} as age_bands from main.cumulative_risk as risks) as risks
    join release.crude_rates as totals using ({{ keys }})
    {% if suppresses() %}left join intermediate.hidden_ages using ({{ keys }}){% endif %}
)

{{ printed_table(
    'cumulative_risk', 'assessed', exact='is_exact', errors={'cumulative_rate': 'se', 'se': 'se'}, note=without_shares('note'),
    worked_out={'risk': to_step('1 - exp(-%s)' % to_step('cumulative_rate', step_for('se')), 'step_of_risk')},
    reliable='effective_cases >= 10', reliable_by=['(cumulative_rate / se)² is at least 10']
) }}
