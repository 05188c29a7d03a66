-- Rows of births with the coarser levels of their places filled in from the population, and repeats of one stratum settled.
-- grain: record
{% set levels = cols(*hierarchies) -%}
with {% if hierarchies %}birth_places as ({{ completed_places('landed.births') }}),{% endif %}
placed as (
    select
        {{ data_columns('landed', *levels) }},
        {% if hierarchies %}{{ levels.of('places') }},{% endif %}
        {% call(rule) validate('landed') %}
            {% if hierarchies %}when place_problem is not null then {{ rule.reject_as('place_column', 'place_value', 'place_problem') }}{% endif %}
        {% endcall %}
    from landed.births as landed
    {{ join_places('birth_places', 'landed', 'coalesce(landed.year, 9999)') }}
)

{{ validate_repeats('births', 'placed', cols('year', population_by), ['births']) }}
