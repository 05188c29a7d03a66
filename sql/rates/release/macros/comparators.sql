{# A comparator leaves out the cases that are unknown in the compared column, so its expected counts add up to the
   total less those, and would give their number away. `basis` says what is printed:
     known   their number is printed anyway, so the true measures are
     whole   it is hidden, and too small to matter: measures are against the whole, which moves them by about 2% at most
     NULL    it is hidden and matters, so the measures are withheld #}
{% macro comparator_basis(left_out, is_hidden, whole) -%}
{% if rounds() %}'known'{% else %}case
    when not {{ is_hidden }} then 'known'
    when greatest({{ left_out }}, {{ settings.release.threshold }}) <= 0.02 * {{ whole }} then 'whole'
end{% endif %}
{%- endmacro %}

{# A row's note, which also says if its measures are against the whole. #}
{% macro whole_basis_note(note) -%}
nullif(concat_ws('; ', {{ note }}, case when basis = 'whole' then {{ note_text('whole_comparator') }} end), '')
{%- endmacro %}

{# Follows `alias` in FROM, and adds the row of `table` for its reference group, as `reference`. #}
{% macro join_reference(table, alias, also=()) -%}
join intermediate.reference_groups as groups on {{ same('groups', alias, by) }}
left join {{ table }} as reference
    on {{ same('reference', alias, 'condition', 'year', 'years_pooled', also) }} and {{ is_reference('reference', 'groups') }}
{%- endmacro %}

{# For each group: whether its reference's count is shown, that count with and without the unknown cases, and the basis. #}
{% macro comparator_counts() -%}
{% set compared = cols(comparator.items() | selectattr(1, 'eq', 'all') | map(attribute=0)) -%}
with counts as (
    select {{ keys }}, cases, {{ suppression_of('cases', case_cell()) }} as suppression from main.crude_rates
),

compared as (
    select
        {{ cols(keys, 'cases', 'suppression').of('counts') }},
        reference.suppression is null as reference_shown,
        reference.cases as whole_cases,
        [{{ by.of('reference') }}] as reference_labels,
        {{ by.prefixed('must_know_').of('groups') }},
        {% if compared -%}
        (false{% for name in compared %} or {{ is_unplaced(name, 'main.denominators', 'counts') }}{% endfor %}) and groups.within_reference
        {%- else %}false{% endif %} as is_left_out
    from counts
    {{ join_reference('counts', 'counts') }}
),

peers as (
    select
        *,
        coalesce(sum(cases) filter (is_left_out) over alike, 0) as left_out,
        coalesce(bool_or(suppression is not null and not {{ is_exempt(by) }}) filter (is_left_out) over alike, false) as hides_left_out
    from compared
    window alike as (partition by condition, year, years_pooled, reference_labels, {{ by.prefixed('must_know_') }})
)

select
    {{ keys }},
    reference_shown,
    whole_cases,
    whole_cases - left_out as known_cases,
    {{ comparator_basis('left_out', 'hides_left_out', 'whole_cases') }} as basis
from peers
{%- endmacro %}

{# A table of observed and expected counts as it is released, from `rows`, which have the columns of smr_bases.
   `also` has further tests for withholding its ratios, with their reasons. #}
{% macro released_smr(name, rows, limits=none, also={}) -%}
{{ count_with_measures(
    name, case_cell(), rows, limits=limits, denominators_if='reference_shown and basis is not null', note=whole_basis_note('note'),
    withheld=dict({'not reference_shown': note_words('hidden_reference'), 'basis is null': note_words('hidden_unknown_group')}, **also)
) }}
{%- endmacro %}
