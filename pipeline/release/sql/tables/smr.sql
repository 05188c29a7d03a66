-- Expected counts at the project's own rates add up to the reference's cases, and so they and all that is
-- made from them are withheld when that count is hidden.
{% set internal = settings.rates.reference != 'reference_rates' -%}
with counts as (
    select *, {{ suppression_of('observed', case_cell()) }} as suppression from main.smr
),

compared as (
    select
        counts.*,
        {% if internal -%}
        reference.suppression is null as reference_shown,
        counts.expected * {{ rounding_factor('reference.observed') }} as printed_expected
        {%- else -%}
        true as reference_shown,
        counts.expected as printed_expected
        {%- endif %}
    from counts
    {{ join_reference('counts', 'counts') if internal }}
),

judged as (
    select
        *,
        suppression is null and reference_shown as measures_shown,
        {{ printed_rate('observed', 'smr', 'printed_expected', 1) }},
        {{ poisson_p_value(printed('observed'), 'printed_expected') if rounds() else 'p_value' }} as printed_p
    from compared
)

select
    {{ keys }},
    {{ shown(printed('observed')) }} as observed,
    {# The reference's own expected count is its observed one, which reference_shown covers. -#}
    {{ to_places('printed_expected', 1, 'reference_shown') }} as expected,
    {{ as_ratio('printed_estimate', 'measures_shown') }} as smr,
    {{ as_ratio('printed_lower', 'measures_shown') }} as ci_lower,
    {{ as_ratio('printed_upper', 'measures_shown') }} as ci_upper,
    {{ as_p_value('printed_p', 'measures_shown') }} as p_value,
    {{ as_rate('indirect_rate * ' ~ rounding_factor('observed'), 'measures_shown') }} as indirect_rate,
    {{ released_note('note', ('not measures_shown', "the reference's count is hidden")) }} as note,
    suppression,
    {{ is_reliable('observed', 'smr', 'measures_shown') }} as reliable
from judged
