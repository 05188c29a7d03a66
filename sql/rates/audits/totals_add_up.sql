-- In the crude rates, each total's cases and person-years are the sum of its parts.
{{ skip_unless(by, 'there are no totals') -}}
{% for level in by_levels -%}
{% set total_keys = keys.without(level.name) -%}
select totals.condition, totals.year, {{ literal(level.name) }} as summed_over
from crude_rates as totals
join (
    select {{ total_keys }}, {{ total_count(in_totals('cases')) }} as cases, sum(person_years) as person_years,
        bool_or({{ is_unknown(by) }}) as has_unknown
    from crude_rates
    where {{ ident(level.name) }} <> 'All' and {{ is_total(level.finer) }}
    group by {{ total_keys }}
) as parts on {{ same('parts', 'totals', total_keys) }}
where totals.{{ ident(level.name) }} = 'All'
    and (
        {{ in_totals('totals.cases', 'totals.note') }} is distinct from parts.cases
        or parts.person_years > totals.person_years * (1 + 1e-9)
        or (parts.person_years < totals.person_years * (1 - 1e-9) and not parts.has_unknown)
    )
{{ 'union all' if not loop.last }}
{% endfor %}
