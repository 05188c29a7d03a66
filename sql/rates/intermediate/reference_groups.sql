-- Each group's comparator: the same group, with the columns that [rates] reference names replaced.
-- must_know_<column> is true where the group is set against all of its kind, as a county is against all counties. Cases of
-- unknown county are in none of those groups, and so are left out of the comparator too.
-- grain: {{ by }}
{{ skip_unless(comparator, 'there is no `by` column to compare groups on') -}}
with compared as (
    select
        {% for name in by -%}
        {% set own, kind = 'groups.' ~ ident(name), comparator.get(name, 'own') -%}
        {{ own }},
        {{ {'all': "'All'", 'named': 'named.' ~ ident(name), 'own': own}[kind] }} as {{ ident('reference_' ~ name) }},
        {{ own ~ " <> 'All'" if kind == 'all' else 'false' }} as {{ ident('must_know_' ~ name) }}{{ ',' if not loop.last }}
        {% endfor %}
    from intermediate.all_groups as groups
    {% if has('intermediate.named_reference') %}cross join intermediate.named_reference as named{% endif %}
)

select *, true{% for name in by %} and {{ ident('reference_' ~ name) }} in ('All', {{ ident(name) }}){% endfor %} as within_reference
from compared
