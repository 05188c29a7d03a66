-- Each group's comparator: the same group, with the columns that [rates] reference names replaced.
-- known_in has a digit for each `by` column: 1 where the group is set against all of its kind. Cases that are unknown in
-- such a column are in none of those groups, and so are left out of the comparator too.
-- grain: {{ by }}
{{ skip_unless(comparator, 'there is no `by` column to compare groups on') -}}
with compared as (
    select
        {% for name in by -%}
        groups.{{ ident(name) }},
        {{ {'all': "'All'", 'named': 'named.' ~ ident(name), 'own': 'groups.' ~ ident(name)}[comparator.get(name, 'own')] }}
            as {{ ident('reference_' ~ name) }}{{ ',' if not loop.last }}
        {% endfor %}
    from intermediate.all_groups as groups
    {% if has('intermediate.named_reference') %}cross join intermediate.named_reference as named{% endif %}
)

select
    *,
    concat(''{% for name in by %}, {% if comparator.get(name) == 'all' -%}
        case when {{ ident(name) }} = 'All' then '0' else '1' end{% else %}'0'{% endif %}{% endfor %}) as known_in,
    true{% for name in by %} and {{ ident('reference_' ~ name) }} in ('All', {{ ident(name) }}){% endfor %} as within_reference
from compared
