{# The number of cases or people that a summary describes. #}
{% macro summary_cell(rolled_up=none) -%}
{{ group_cell('summarised', cols(by, cohort.fixed), ['variable', 'condition'], ['year'], rolled_up) }}
{%- endmacro %}

{# A count in `occurrence`. Its id is that of a crude count when `kind` is 'cases'. #}
{% macro occurrence_cell(kind='count_kind', year='year', years_pooled='years_pooled', rolled_up=none, condition='condition') -%}
{% set labels = [kind, condition, "'All'"] -%}
{% for name in by %}{{ labels.append("'All'" if name == rolled_up else ident(name)) or '' }}{% endfor -%}
if({{ kind }} = 'cases', {{ cell_id(labels, [year, years_pooled], true) }}, {{ cell_id(labels, [year, years_pooled], false) }})
{%- endmacro %}

{# The measures that are released, with what their numerator and other_cases count. #}
{% macro occurrence_rows(table='main.occurrence') -%}
select occurrence.*, numerator_kind, other_kind
from {{ table }} as occurrence
join ({{ rows([
    ('point_prevalence', 'ill on the day', none),
    ('prevalence_odds', 'ill on the day', 'ill on the day'),
    ('mean_duration', 'ill on the day', 'cases'),
    ('incidence_from_prevalence', 'ill on the day', none),
    ('period_prevalence', 'ill in the year', none),
    ('lifetime_prevalence', 'ever ill', none),
    ('incidence_proportion', 'first onsets', 'ill at the start'),
    ('case_fatality', 'deaths', 'cases'),
    ('sex_ratio', 'males', 'females'),
    ('proportionate_mortality', 'cases', 'cases'),
    ('per_live_birth', 'cases', none),
    ('infant_mortality', 'infant deaths', none),
    ('birth_rate', 'births', none),
], measure='varchar', numerator_kind='varchar', other_kind='varchar') }}) as known using (measure)
{%- endmacro %}

{# Each count that `occurrence` adds to those of the rate tables, once. #}
{% macro occurrence_counts() -%}
select distinct {{ keys }}, count_kind, count
from (
    select {{ keys }}, unnest([numerator_kind, other_kind]) as count_kind, unnest([numerator, other_cases]) as count
    from ({{ occurrence_rows('intermediate.batch_occurrence') }})
)
where count_kind <> 'cases' and count >= 0
{%- endmacro %}

{# A count of a study, which no other table has. #}
{% macro study_cell(count) %}{{ cell('study', ['study', literal(count)], [count]) }}{% endmacro %}
