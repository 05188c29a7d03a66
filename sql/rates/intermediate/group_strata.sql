-- Cases and person-years by age band, for every group and total, and for single and pooled years.
-- grain: {{ keys }}, age_from
{% call totals_and_pooled_years('facts.strata', ['condition', 'age_from']) -%}
    {{ stratum_sums('case when populated then person_years else 0 end') }},
    max(window_share) as share_covered
{%- endcall %}
