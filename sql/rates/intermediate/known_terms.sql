-- The terms of each comparator's adjusted rate, as intermediate.weighted_strata has them for each group.
-- grain: {{ keys }}, known_in, standard, weighted_sex, shared_from
with known as (
    {{ less_unplaced(
        '(select terms.* exclude (person_years), case when counted_as_population then 0 else person_years end as person_years
        from intermediate.weighted_strata as terms)',
        cols('condition', 'year', 'years_pooled', 'standard', 'weighted_sex', 'shared_from'), ['standard_share']
    ) }}
)

select known.* exclude (person_years), case when person_years = 0 then cases else person_years end as person_years from known
