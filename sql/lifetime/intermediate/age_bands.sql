-- Each condition's age bands, with their widths in years. An open band has none.
-- grain: condition, age_from
select distinct condition, age_from, age_to, case when age_to < {{ open_age }} then age_to - age_from end as band_years
from facts.bands
