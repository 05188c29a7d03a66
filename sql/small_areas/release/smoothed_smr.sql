-- A smoothed ratio is released as the SMR is. It also rests on every peer's count, and several ratios give back the mean
-- and variance behind them, so it is exact only in a year with nothing hidden. With few cases in all, it is withheld.
with compared as (
    select smoothed.* replace (printed_expected as expected), reference_shown, is_exact, sum(observed) over peers as peer_cases
    from main.smoothed_smr as smoothed
    join intermediate.expected_counts using ({{ keys }})
    join intermediate.reference_groups using ({{ by }})
    window peers as {{ smoothing_peers() }}
)

{{ count_with_measures(
    'smoothed_smr', case_cell(), 'compared', cases='peer_cases', denominators_if='reference_shown',
    exact='is_exact and (condition, year, years_pooled) not in (select (condition, year, years_pooled) from release.crude_rates where suppression is not null)',
    withheld={'not reference_shown': note_words('hidden_reference'), 'is_coarse and ' ~ is_few('peer_cases'): note_words('few_cases_in_all')}
) }}
