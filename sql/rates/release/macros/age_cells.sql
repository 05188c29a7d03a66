{# An age band of a condition, over all years and groups. #}
{% macro band_id() %}{{ cell('band', ['condition', 'age_group']) }}{% endmacro %}

{# Whether a row of specific_rates has a rate, in a band that is not always empty. A row without a rate, such as that
   of unknown age, is listed only when it has a case, and a band that never has one is no cover. #}
{% macro could_be_empty() -%}
person_years > 0 and {{ cases_have_ages() }} and {{ band_id() }} not in (select id from intermediate.rare_bands where band_cases = 0)
{%- endmacro %}

{# Whether the row would be hidden if it were zero. #}
{% macro hides_its_zero() -%}
{{ could_be_empty() }} and {{ case_cell() }} in (select id from intermediate.thin_groups)
{%- endmacro %}

{# The batch's cases by age. In a large project zeros free too few counts to repay their work, and are left out. #}
{% macro ages_in_batch() -%}
(from intermediate.batch_specific_rates where cases > 0 or (select count(*) from main.specific_rates) <= 100000)
{%- endmacro %}

{# How many age bands a row's condition has below an age. The fewer there are, the nearer a few weighted sums come to fixing
   each count. `perturb` has no exact bounds to start from, and so needs no allowance for that. #}
{% macro bands_under(age, alias) -%}
{% if perturbs() %}99{% else -%}
(select count(distinct age_from) from facts.bands as own where own.condition = {{ alias }}.condition and own.age_from < {{ age }})
{%- endif %}
{%- endmacro %}
