-- The groups whose cases of all ages may be hidden although there are none. A total that is not small, spread over its
-- areas mostly in ones or with one small count alone, would fix those counts if every zero were printed.
-- A group that has summaries is left out, since they have no row where there is no case.
{% set summarised = cols('sex', *summary_dimensions) if has('summaries') else cols('sex') -%}
{% set small = is_small('cases') -%}
select {{ case_cell() }} as id
from main.crude_rates
where person_years > 0 and not {{ is_total(by.without(summarised)) }}
window peers as (
    partition by condition, year, years_pooled{% for name in by %}, {{ ident(name) }}{{ " = 'All'" if name != 'sex' }}{% endfor %}
)
qualify cases < {{ settings.release.threshold }}
    and sum(cases) over peers >= {{ settings.release.threshold }}
    and min(cases) over peers = 0
    and (avg(cases) filter ({{ small }}) over peers < 2 or count(*) filter ({{ small }}) over peers = 1)
