-- A year that the source marks as partial is not set against a whole year of people.
-- severity: warning
select 'partial-year' as code, periods.year, concat(
    periods.year, ' is a partial year, ', marked_by, '. ',
    case when share_covered is null then 'Nothing says which days it covers, so it has no rates'
        else concat('Its person-years run from ', first_covered, ' to ', last_covered) end,
    '. To set the dates, give covers = [first, last] under [cases].'
) as message
from intermediate.partial_years as partial
join facts.periods as periods on periods.year = partial.year
{% if settings.cases.covers -%}
where last_covered <> {{ literal(settings.cases.covers[1]) }} and first_covered <> {{ literal(settings.cases.covers[0]) }}
    or share_covered is null
{%- endif %}
