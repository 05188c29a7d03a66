-- intermediate.group_strata, under the name and with the columns that projects' own models know.
-- stored: view
select condition, year, years_pooled, {{ cols('age_from', by) }}, cases, person_years, {{ 'years_in_gaps, ' if has_gaps }}populated, carried
from intermediate.group_strata
