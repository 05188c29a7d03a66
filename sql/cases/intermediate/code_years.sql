-- The years in which a table of counts has rows for each code, and whether those are the rows for all causes.
-- grain: code, year
-- records: no
{{ skip_unless(settings.conditions and given('cases', 'count'), 'no conditions are defined on counts') -}}
select code, year, lower(code) in ('all causes', 'all conditions') as is_all
from (
    select distinct condition as code, coalesce({{ year_of('event_date') }}, year) as year
    from landed.cases
    where set_aside is null and condition is not null
) as found
