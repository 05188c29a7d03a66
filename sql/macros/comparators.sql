{# Whether a group's label in a `by` column has no people of its own in `population`. #}
{% macro is_unplaced(name, population, alias='') -%}
{% set label = (alias ~ '.' if alias else '') ~ ident(name) -%}
({{ label }} = 'Unknown'{% if name == 'sex' %} or ({{ label }} <> 'All' and {{ label }} not in (select sex from {{ population }})){% endif %})
{%- endmacro %}

{# Follows a table of groups in FROM: a row for each comparator that the group is a part of. #}
{% macro join_comparator_parts(alias) -%}
join facts.comparator_parts as parts on {{ same('parts', alias, by) }}
{%- endmacro %}

{# Over those rows: the comparator's cases and person-years. #}
{% macro comparator_sums() -%}
{{ total_count('part_sign * cases') }} as cases, {{ total('part_sign * person_years') }} as person_years
{%- endmacro %}

{# Each comparator's terms, as intermediate.weighted_strata has them for each group. #}
{% macro comparator_terms() -%}
{% set term = cols('condition', 'year', 'years_pooled', 'standard', 'comparator_id', 'weighted_sex', 'shared_from', 'standard_share') -%}
select *, {{ rounded_specific_rate('weighted_years') }} as specific_rate
    from (
        select *, case when person_years = 0 then cases else person_years end as weighted_years
        from (
            select {{ term }}, {{ comparator_sums() }}
            from intermediate.weighted_strata as terms
            {{ join_comparator_parts('terms') }}
            where is_weighted
            group by {{ term }}
            having max(part_sign) = 1   -- A sex that the total does not weigh cannot be taken from it
        ) as sums
    ) as terms
{%- endmacro %}

{# A join condition: `reference` is the reference group that `groups`, a row of reference_groups, names. #}
{% macro is_reference(reference, groups) -%}
true{% for name in by %} and {{ reference }}.{{ ident(name) }} = {{
    "'All'" if comparator.get(name) == 'all' else groups ~ '.' ~ ident('reference_' ~ name)
}}{% endfor %}
{%- endmacro %}
