{# The one place where totals and pooled years are made. The rows of `table`, which has a `year`, are added up within the
   columns `within` for every window of years, and for every group and total of `groups`. The block has the sums.
   If the table has just one row for each finest group and year, `unsummed` can give the same columns for a lone row.
   Those rows are most of the result, and then skip the adding up. #}
{% macro totals_and_pooled_years(table, within, groups=dimensions, unsummed=none) -%}
{% set fixed, labels = cols(within, 'year', 'years_pooled'), cols(*groups) -%}
{% set pooled -%}
(
    select single.* exclude (year), windows.year, windows.years_pooled, windows.share_covered as member_share, windows.window_share
    from {{ table }} as single
    join facts.windows as windows on windows.member_year = single.year
) as pooled
{%- endset -%}
{% if unsummed -%}
select {{ cols(fixed, labels) }}, {{ unsummed }} from {{ pooled }} where years_pooled = 1
{% if settings.rates.pooled_years -%}
union all
select {{ cols(fixed, labels) }}, {{ caller() }} from {{ pooled }} where years_pooled > 1 group by {{ cols(fixed, labels) }}
{% endif -%}
{{ 'union all' if groups }}
{% endif -%}
{% if groups or not unsummed -%}
select {{ fixed }}, {% for name in labels %}{{ total_label(name, unsummed and groups | length == 1 and loop.last) }} as {{ ident(name) }}, {% endfor %}
    {{ caller() }}
from {{ pooled }}
group by {{ fixed ~ ', ' ~ only_totals(groups) if unsummed else totals_over(fixed, groups) }}
{%- endif %}
{%- endmacro %}

{# A value of `text` in the type of the column `key`. On DuckDB that may be a narrow key, which plain text would widen. #}
{% macro as_key(text, key) %}{{ 'cast_to_type(%s, %s)' % (text, key) if engine == 'duckdb' else text }}{% endmacro %}

{# A label, or All where it is added over. #}
{% macro total_label(name, is_always_total) -%}
{% set label = 'min(%s)' % ident(name) if is_always_total else ident(name) -%}
{% set everyone = as_key("'All'", label) -%}
{{ everyone if is_always_total else 'coalesce(%s, %s)' % (label, everyone) }}
{%- endmacro %}

{# Adding up cells. `populated` is false where the population has no such stratum, as for unknown age. #}
{% macro stratum_sums(person_years='person_years') -%}
{{ total_count('cases') }} as cases,
    {{ total(person_years) }} as person_years,
    {% if has_gaps %}sum(years_in_gaps) as years_in_gaps,{% endif %}
    bool_or(populated) as populated,
    bool_or(carried) as carried
{%- endmacro %}

{# Adding up a group's strata of all ages. A group of unknown sex or area has cases but no denominator. #}
{% macro all_ages_sums() -%}
{% set populated = 'bool_or(populated) and not ' ~ is_unknown(by) -%}
{{ total_count('cases') }} as cases,
    {{ total_count('case when age_from is null then cases else 0 end') }} as cases_of_unknown_age,
    case when {{ populated }} then {{ total('person_years') }} end as person_years,
    {% if has_gaps %}sum(years_in_gaps) as years_in_gaps,{% endif %}
    {{ populated }} as populated,
    bool_or(carried) as carried,
    max(share_covered) as share_covered
{%- endmacro %}

{# The columns beside cases and person_years that the notes on a rate read. #}
{% macro note_columns() %}{{ 'years_in_gaps, ' if has_gaps }}populated, carried, share_covered{% endmacro %}

{# A `by` column of the population as the cases can be set against it. If they lack the column, all its people are one group. #}
{% macro label_for_cases(name, alias) -%}
{{ "'Unknown'" if name in lacking_by else alias ~ '.' ~ ident(name) }}
{%- endmacro %}

{# Person-years. A year that is not covered has none, even if its population is unknown. #}
{% macro covered_time(population, share) -%}
case when {{ share }} = 0 then 0 else {{ population }} * {{ share }} end
{%- endmacro %}

{# The groups whose cases in `table`, summed within `within`, differ from the groups' totals. #}
{% macro differs_from_totals(table, count, within=()) -%}
select {{ keys }}
from (
    select {{ keys }}, {{ total_count(in_totals(count)) }} as counted from {{ table }} group by {{ cols(keys, within) }}
) as summed
full join intermediate.group_totals as totals using ({{ keys }})
where summed.counted is distinct from totals.cases
{%- endmacro %}

{# The cases on the rows of `table` that pass `test`, added up within the columns `within` for every group and every total. #}
{% macro cases_with_totals(table, within, test='true') -%}
select {{ with_totals(within, by) }}, {{ total_count('cases') }} as cases from {{ table }} where {{ test }} group by {{ totals_over(within, dimensions) }}
{%- endmacro %}
