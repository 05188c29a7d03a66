-- SMRs drawn towards the overall ratio, the more the fewer cases a group expects. It has rows only where ten or more
-- groups of one level share a reference.
-- title: Smoothed ratios
-- method: Each group's standardised ratio is drawn towards that of all the groups, the more the fewer cases it expects, by
--   empirical Bayes. Neighbours count no more than other groups. The limits are the gamma posterior's, and take the variation
--   between groups as known.
-- source: Marshall 1991, as in spdep's EBest.
-- counts: observed
-- denominators: expected
-- estimates: smr (ci_lower, ci_upper) as ratio
-- rests on: cases, rates, population, ages, smr, reference_rates, comparator
-- release: own file
-- report:
--   columns: smr as Smoothed
-- grain: {{ keys }}
select
    {{ keys }},
    observed,           -- Cases, those of unknown age included
    expected,           -- Cases expected at the reference's specific rates
    smr,                -- The smoothed ratio of observed to expected; 1 is as expected
    ci_lower,
    ci_upper,
    nullif(concat_ws('; ',
        note,
        case
            when observed is null or not coalesce(expected > 0, false) then null
            when is_reference then {{ note_text('is_reference') }}
            when has_masked_peer then {{ note_text('masked_peer') }}
            when rated_count < 10 then {{ note_text('few_peers') }}
            when prior_variance = 0 then {{ note_text('no_prior_variance') }}
        end
    ), '') as note
from ({{ smoothed('intermediate.smr_priors', 'observed') }}) as estimates
