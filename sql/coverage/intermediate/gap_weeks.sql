-- The weeks of each group and total that a gap bears on.
--   has_gap           some of its places did not report on some day of the week
--   is_silent         that is true of all its places that have people, so the week has no count
--   follows_gap       a gap lowers the week's EARS baseline but not the whole week itself, and so could raise an alert
-- grain: {{ cols(by, 'week_start') }}
{% set baseline_from, baseline_to = add_days('week_start', -7 * ears_reach() | int), add_days('week_start', 7 * (ears_weeks() | int - ears_reach() | int) - 1) -%}
{% set has_people %}case when true{% for name in by if name not in lacking_by %} and not {{ is_unplaced(name, 'staging.population') }}{% endfor %} then 1 else 0 end{% endset -%}
with places as (
    {% if by %}select {{ by }}, {{ has_people }} as has_people from (select distinct {{ by }} from facts.groups) as found
    {%- else %}select 1 as has_people{% endif %}
),

touched as (
    select
        {% if by %}{{ by.of('spans') }},{% endif %}
        week_start,
        max(has_people) as has_people,
        bool_or(gap_from <= {{ add_days('week_start', 6) }} and gap_to >= week_start) as has_gap,
        bool_or(gap_from <= {{ baseline_to }} and gap_to < {{ add_days('week_start', 6) }}) as follows_gap
    from intermediate.silent_spans as spans
    join places on {{ same('places', 'spans', by) }}
    join intermediate.weeks on gap_from <= {{ add_days('week_start', 6) }} and gap_to >= {{ baseline_from }}
    group by {% if by %}{{ by.of('spans') }}, {% endif %}week_start
),

sums as (
    select {{ with_totals(['week_start'], by) }}, bool_or(has_gap) as has_gap, bool_or(follows_gap) as follows_gap,
        sum(case when has_gap then has_people else 0 end) as silent_places
    from touched
    group by {{ totals_over(['week_start'], dimensions) }}
),

sizes as (
    {% if by %}select {{ with_totals([], by) }}, sum(has_people) as all_places from places group by {{ totals_over([], dimensions) }}
    {%- else %}select 1 as all_places{% endif %}
)

select {{ cols(by, 'week_start').of('sums') }}, has_gap, has_gap and silent_places = all_places as is_silent, follows_gap
from sums
join sizes on {{ same('sizes', 'sums', by) }}
