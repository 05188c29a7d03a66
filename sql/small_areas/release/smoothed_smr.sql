-- A smoothed ratio can be solved for its count, so it is released as the SMR is. Several give back the prior: its mean
-- tells the peers' total, and its variance is one more equation for any that are hidden. So the ratios are worked out
-- afresh, with the mean, and the variance if few are hidden, rounded to about their standard errors. With few cases in
-- all, they are withheld.
{% set few = 2 * settings.release.threshold -%}
with groups as (
    select
        priors.* replace (
            priors.expected * to_printed as expected,
            prior_mean / to_printed as prior_mean,
            prior_variance / to_printed / to_printed as prior_variance,
            smoothed.note as note
        ),
        reference_shown,
        basis,
        {{ suppression_of('priors.observed', case_cell()) }} is not null as is_hidden
    from intermediate.smr_priors as priors
    join (select {{ keys }}, note from main.smoothed_smr) as smoothed using ({{ keys }})
    join intermediate.smr_bases using ({{ keys }})
),

with_hidden_counts as (
    select distinct (condition, year, years_pooled) from release.crude_rates where suppression is not null
),

sets as (
    select
        *,
        sum(observed) over peers as peer_cases,
        bool_or(is_hidden) over peers as has_hidden_peer,
        {{ 'true' if rounds() else '(condition, year, years_pooled) in (from with_hidden_counts)' }} as hides_mean,
        has_hidden_peer and (count(*) filter (is_hidden) over peers < 10 or sum(observed) filter (is_hidden) over peers < {{ few }})
            as hides_variance,
        prior_mean / sqrt(nullif(peer_cases, 0)) as mean_se,
        (prior_variance + prior_mean / nullif(avg(expected) over peers, 0)) * sqrt(2 / nullif(rated_count, 0)) as variance_se
    from groups
    window peers as {{ smoothing_peers() }}
),

coarse as (
    select * replace (
        coalesce(if(hides_mean, round(prior_mean / mean_step) * mean_step, null), prior_mean) as prior_mean,
        coalesce(if(hides_variance, ceil(prior_variance / variance_step) * variance_step, null), prior_variance) as prior_variance,
        nullif(concat_ws('; ', note, if(hides_variance and prior_variance > 0, {{ note_text('smoothed_less') }}, null)), '')
            as note
    )
    from (select *, {{ step_for('mean_se') }} as mean_step, {{ step_for('variance_se') }} as variance_step from sets)
),

compared as (
    select * from ({{ smoothed('coarse', printed('observed')) }}) order by {{ keys }}
)

{{ released_smr('smoothed_smr', 'compared', also={'has_hidden_peer and peer_cases < %d' % few: note_words('few_cases_in_all')}) }}
