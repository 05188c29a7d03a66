-- The two indices would give a hidden group's rate from the others', so they need every group's count to be shown.
{% set row = cols(keys, 'dimension', 'standard') -%}
with groups as (
    select
        {{ row.of('ranked') }},
        bool_or(released.suppression is not null) as has_hidden_group,
        bool_or({{ has_note('released.note', 'in_steps') }} or released.rate is null and ranked.rate is not null) as has_inexact_group,
        bool_and(released.reliable or ranked.rate is null) as groups_reliable
    from intermediate.ranked_groups as ranked
    join release.adjusted_rates as released
        on {{ same('released', 'ranked', 'condition', 'year', 'years_pooled', 'standard') }}
        {% for name in by %}and released.{{ ident(name) }} = ranked.{{ ident('own_' ~ name) }} {% endfor %}
    group by all
),

assessed as (
    select *, if(has_hidden_group, 'complementary', null) as suppression
    from main.inequality
    join groups using ({{ row }})
)

{{ printed_table('inequality', 'assessed', exact='not has_inexact_group', note=without_shares('note'),
    reliable='groups_reliable and sii is not null', reliable_by=['every ranked rate is reliable']) }}
