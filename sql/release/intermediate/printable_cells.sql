-- The counts that `perturb` might print. A count of cases has the key of those cases; any other has none yet.
{{ skip_unless(perturbs(), 'counts are not perturbed') -}}
select id, count, case_key, coalesce(stays_exact, false) as stays_exact
from (
    {{ rows([], id='ubigint', count='double', case_key='hugeint', stays_exact='boolean') }}
    {% for view in release_views('keys') + release_views('cells') -%}
    union all by name select * from {{ view }} where {{ could_be_printed('count') }}
    {% endfor %}
)
