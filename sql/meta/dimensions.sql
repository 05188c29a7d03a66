-- The `by` columns of the rate tables and of the cohort tables.
-- grain: subject, dimension, level
{% set found = [] -%}
{% for subject, groups in [('rates', dimensions if has('landed.population') else []), ('cohort', settings.cohort.by | batch(1))] -%}
    {% for levels in groups %}{% set number = loop.index %}{% for name in levels -%}
        {% set _ = found.append((subject, number, loop.index, name)) -%}
    {% endfor %}{% endfor -%}
{% endfor -%}
select
    subject,        -- rates or cohort
    dimension,      -- Position in `by`, from 1
    level,          -- Position in a hierarchy, from 1 for the coarsest
    column_name     -- The column
from ({{ rows(found, subject='varchar', dimension='integer', level='integer', column_name='varchar') }}) as listed
