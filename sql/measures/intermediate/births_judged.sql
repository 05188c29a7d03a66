-- Rows of births with their places completed, and repeats of one stratum settled.
-- grain: record
{% set levels = cols(*hierarchies) -%}
with placed as (
    select
        {{ unjudged('landed', *levels) }},
        {% if hierarchies %}{{ levels.of('places') }},{% endif %}
        {{ verdict('landed', ('place_problem is not null', 'place_column', 'place_value', 'place_problem') if hierarchies else ()) }}
    from landed.births as landed
    {{ join_places('intermediate.birth_places', 'landed', 'coalesce(landed.year, 9999)') }}
)

{{ judge_repeats('births', 'placed', cols('year', population_by), ['births']) }}
