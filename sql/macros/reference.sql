{# The rows of staging.reference_rates that serve each name in `names`, a table with that one column, which
   takes the place of `condition`. Rows for the name itself are preferred to rows without a condition. #}
{% macro reference_rates_for(names, column) -%}
select * exclude (is_own, has_own)
from (
    select
        names.{{ column }},
        rates.* exclude (condition),
        rates.condition is not null as is_own,
        bool_or(rates.condition is not null) over (partition by names.{{ column }}) as has_own
    from {{ names }} as names
    join staging.reference_rates as rates
        on rates.condition is null or lower(rates.condition) = lower(names.{{ column }})
) as candidates
where is_own = has_own
{%- endmacro %}

{# Whether a year is far from the reference row that serves it: over five years outside the table, or over nine inside
   it, where a row may stand for a decade. #}
{% macro is_distant(year, rates) -%}
coalesce(
    {{ year }} < {{ rates }}.given_year - 5
    or {{ year }} > {{ rates }}.given_year + case when {{ rates }}.year_to < 10000 then 9 else 5 end,
    false
)
{%- endmacro %}
