-- The places that the cases name, with the coarser levels of each hierarchy filled in from the population.
-- grain: {% for level in cols(*hierarchies) %}given_{{ level }} {% endfor %}era_from
-- records: no
{{ skip_unless(hierarchies, 'there is no hierarchy in `by`') -}}
{{ completed_places('landed.cases') }}
