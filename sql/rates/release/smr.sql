-- The ratio and all that is made from it are worked out from the printed counts, observed and expected.
with compared as (
    select
        * replace (printed_expected as expected),
        coalesce(expected / nullif(printed_expected, 0), 1) as to_printed,
        indirect_rate / nullif(smr, 0) as reference_rate
    from main.smr
    join intermediate.expected_counts using ({{ keys }})
)

{{ count_with_measures(
    'smr', case_cell(), 'compared', limits='exact', scale='to_printed', exact='is_exact', denominators_if='reference_shown',
    withheld={'not reference_shown': note_words('hidden_reference')},
    worked_out={
        'p_value': printed_p_value(),
        'indirect_rate': 'printed_smr * ' ~ to_step('reference_rate', step_for('reference_rate * relative_error')),
    }
) }}
