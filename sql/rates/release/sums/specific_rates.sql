-- Cases by age add up over years, over groups and over ages.
{% call(year, pooled) year_sums('intermediate.batch_specific_rates') %}{{ case_cell('age_group', year, pooled) }}{% endcall %}
{% call(level) group_sums('intermediate.batch_specific_rates', dimensions) %}{{ case_cell('age_group', rolled_up=level) }}{% endcall %}
union all
select {{ case_cell() }}, {{ case_cell('age_group') }}, 'ages' from intermediate.batch_specific_rates
