-- Each group's comparator: the same group, with the columns that [rates] reference names replaced.
-- grain: {{ by }}
{{ skip_unless(comparator, 'there is no `by` column to compare groups on') -}}
with compared as (
    select
        {% for name in by -%}
        groups.{{ ident(name) }},
        {{ {'all': "'All'", 'named': 'named.' ~ ident(name), 'own': 'groups.' ~ ident(name)}[comparator.get(name, 'own')] }}
            as {{ ident('reference_' ~ name) }}{{ ',' if not loop.last }}
        {% endfor %}
    from (select distinct {{ by }} from intermediate.group_totals) as groups
    {% if has('intermediate.named_reference') %}cross join intermediate.named_reference as named{% endif %}
)

select
    *,
    true{% for name in by %} and {{ ident('reference_' ~ name) }} in ('All', {{ ident(name) }}){% endfor %} as within_reference
from compared
