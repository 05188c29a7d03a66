-- The age bands that start before years_lost_before, for each condition that is made of deaths, and what a death in each loses.
-- grain: condition, age_from
{% set before = settings.measures.years_lost_before -%}
{{ skip_unless(all_are_deaths or settings.measures.deaths or settings.measures.total_deaths, 'neither deaths nor total_deaths is set') -}}
select *, {{ before }} - (age_from + age_to) / 2e0 as years_each
from intermediate.age_bands
where age_from < {{ before }} and {{ is_death('condition') }}
