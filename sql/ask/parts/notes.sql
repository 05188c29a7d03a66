-- The notes that this run's warnings put on rates. NULL stands for any. A place has every level of its hierarchy.
{% set labels = [] -%}
select distinct
    note_number,    -- The order in which they are added
    note,
    condition,
    year,
    {% for name in by -%}
    case when label = 'All' and by_column = {{ literal(name) }} then label else {{ labels.append(label_of(name)) or label_of(name) }} end
        as {{ label_of(name) }},    -- The {{ name }} that it is about; All for their total alone
    {% endfor -%}
    case when label is null and by_column in ({{ literal(by or [none]) }}) then by_column end
        as each_of  -- A `by` column, if it is about each of its groups but not their total
from intermediate.warning_notes
{% for levels in dimensions -%}
left join (
    select distinct {% for name in levels %}{{ ', ' if not loop.first }}people.{{ ident(name) }} as {{ label_of(name) }}{% endfor %}
    from staging.population as people
) as places_{{ loop.index }} on label = case by_column{% for name in levels %} when {{ literal(name) }} then {{ label_of(name) }}{% endfor %} end
{% endfor -%}
where touches in ({{ literal(declared('adjusted_rates').declared.rests_on) }})
    and (coalesce(label, 'All') = 'All' or by_column not in ({{ literal(by or ['']) }}) or coalesce({{ labels | join(', ') or 'null' }}) is not null)
