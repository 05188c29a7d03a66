-- Cases and person-years by age band, for every group and total, and for single and pooled years.
-- grain: {{ keys }}, age_from
{% set person_years = 'case when populated then person_years else 0 end' -%}
{% set one_stratum %}cases, {{ person_years }} as person_years, {{ 'years_in_gaps, ' if has_gaps }}populated, carried, window_share as share_covered{% endset -%}
{% call totals_and_pooled_years('facts.strata', ['condition', 'age_from'], unsummed=one_stratum if stratum_by == by else none) -%}
    {{ stratum_sums(person_years) }},
    max(window_share) as share_covered
{%- endcall %}
