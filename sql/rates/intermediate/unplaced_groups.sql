-- The groups whose cases a comparator leaves out: those that are unknown in a compared column, or of a sex that the
-- population lacks. The `total_` columns name the total that holds them.
-- grain: {{ by }}, known_in
select
    {{ by }},
    known_in,
    {% for name in by -%}
    case when substr(known_in, {{ loop.index }}, 1) = '1' then 'All' else {{ ident(name) }} end
        as {{ ident('total_' ~ name) }}{{ ',' if not loop.last }}
    {% endfor %}
from intermediate.all_groups as groups
cross join (select distinct known_in from intermediate.known_groups) as kinds
where
    {% for name in by -%}
    (substr(known_in, {{ loop.index }}, 1) = '0' or {{ ident(name) }} <> 'All') and
    {% endfor -%}
    (
        {% for name in by -%}
        (substr(known_in, {{ loop.index }}, 1) = '1' and {{ is_unplaced(name, 'staging.population') }}){{ ' or' if not loop.last }}
        {% endfor %}
    )
