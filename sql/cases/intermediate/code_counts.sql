-- Cases by code and year, whether or not the code meets a condition. A case with several codes counts under each.
-- is_last_year marks the last year in which a code is seen.
-- grain: code, year
-- records: no
{{ skip_unless(given('cases', 'condition'), 'the cases have no codes') -}}
with lists as (
    select condition, year, {{ cases_in_cells() }} as cases
    from intermediate.case_cells
    where coalesce(set_aside, 'no_condition') = 'no_condition'
    group by condition, year
)

{% set code = 'listed.code' if several_codes else 'lists.condition' -%}
select {{ code }} as code, year, cast(sum(cases) as bigint) as cases, year = max(year) over (partition by {{ code }}) as is_last_year
from lists {{ each_code('lists.condition') if several_codes }}
group by {{ code }}, year
