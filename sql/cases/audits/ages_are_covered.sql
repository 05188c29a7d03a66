-- A rate that leaves out the cases of some ages says which ages it is for.
-- severity: warning
select
    'ages-not-covered' as code,
    year,
    concat(
        'Cases outside the ages that the population and age_breaks cover (', {{ age_label('first_age', 'end_age') }},
        ') are left out of every rate: ', sum(cases) over (), '. Give those ages a population, or use wider bands that have one.'
    ) as message,
    {{ note_text('ages_not_covered', ages=age_label('first_age', 'end_age')) }} as note
from (select year, {{ cases_in_cells() }} as cases from intermediate.case_cells where set_aside = 'outside_ages' group by year) as left_out
cross join intermediate.age_range
where cases > 0
