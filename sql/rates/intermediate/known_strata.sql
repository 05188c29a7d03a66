-- Cases and person-years by age band in each comparator, without the cases that are in none of the groups compared.
-- Unknown age is band -1.
-- grain: {{ keys }}, known_in, age_from
{{ less_unplaced(
    '(select ' ~ keys ~ ', coalesce(age_from, -1) as age_from, cases, person_years from intermediate.strata)',
    cols('condition', 'year', 'years_pooled', 'age_from')
) }}
