-- What each group's peers say of its SMR, by Marshall's moments: their overall ratio, and how much their true ratios vary.
-- Peers share a reference and a level of detail. A set of fewer than ten is left out.
-- grain: {{ keys }}
with groups as (
    select
        {{ cols(keys, 'observed', 'expected').of('smr') }},
        totals.cases is null as is_masked,
        {{ by.prefixed('reference_').of('compared') }},
        {% if settings.rates.reference == 'reference_rates' %}false{% else %}{{ is_reference('smr', 'compared') }}{% endif %} as is_reference,
        case when smr.smr is null then smr.note else {{ rate_notes('totals') }} end as note
    from smr
    join intermediate.reference_groups as compared on {{ same('compared', 'smr', by) }}
    join intermediate.group_totals as totals on {{ same('totals', 'smr', keys) }}
    where totals.populated
),

means as (
    select
        *,
        count(*) over peers as peer_count,
        count(case when expected > 0 then 1 end) over peers as rated_count,
        bool_or(is_masked) over peers as has_masked_peer,
        sum(case when expected > 0 then observed end) over peers / nullif(sum(expected) over peers, 0) as prior_mean
    from groups
    window peers as {{ smoothing_peers() }}
),

variances as (
    select
        *,
        -- The variance of the SMRs, less what chance alone would give.
        (sum(power(observed - prior_mean * expected, 2) / nullif(expected, 0)) over peers - prior_mean * rated_count)
            / nullif(sum(expected) over peers, 0) as excess_variance
    from means
    where peer_count >= 10
    window peers as {{ smoothing_peers() }}
)

select
    {{ cols(keys, 'observed', 'expected', 'note', 'has_masked_peer', 'rated_count', 'is_reference', by.prefixed('reference_')) }},
    case when expected > 0 and rated_count >= 10 and not has_masked_peer and not is_reference then prior_mean end as prior_mean,
    case when excess_variance > 1e-12 then excess_variance else 0 end as prior_variance
from variances
