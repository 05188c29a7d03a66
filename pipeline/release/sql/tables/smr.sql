-- Expected counts at the project's own rates add up to the reference's cases, and so they and all that is
-- made from them are withheld when that count is hidden.
{% set internal = settings.rates.reference != 'reference_rates' -%}
with counts as (
    select *, {{ suppression_of('observed', case_cell()) }} as suppression from main.smr
),

comparators as (
    {% if internal -%}
    select
        {{ keys }},
        reference_shown as count_shown,
        basis,
        coalesce(case when basis = 'whole' then {{ divide('whole_cases', 'known_cases') }} end, 1) as to_whole,
        {{ rounding_factor('known_cases') }} as count_factor
    from ({{ comparator_counts() }})
    {%- else -%}
    select {{ keys }}, true as count_shown, 'known' as basis, 1 as to_whole, 1 as count_factor from counts
    {%- endif %}
),

compared as (
    select
        * replace (smr / to_whole as smr, ci_lower / to_whole as ci_lower, ci_upper / to_whole as ci_upper),
        count_shown and basis is not null as reference_shown,
        expected * to_whole * count_factor as printed_expected
    from counts
    join comparators using ({{ keys }})
),

judged as (
    select
        *,
        suppression is null and reference_shown as measures_shown,
        {{ printed_rate('observed', 'smr', 'printed_expected', 1) }},
        case when printed_expected = expected and {{ printed('observed') }} = observed then p_value
            else {{ poisson_p_value(printed('observed'), 'printed_expected') }} end as printed_p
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
    {{ released_note(
        whole_basis_note('note'),
        ('not count_shown', "the reference's count is hidden"),
        ('not measures_shown', 'the number of cases of unknown group is hidden')
    ) }} as note,
    suppression,
    {{ is_reliable('observed', 'smr', 'measures_shown') }} as reliable
from judged
