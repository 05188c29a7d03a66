-- For each place and year with a gap: the share of the year in which reports were received.
-- grain: {{ cols('year', by) }}
select
    {{ cols('year', by) }},
    ({{ days_between('first_covered', 'last_covered') }} + 1
        - sum({{ days_between('greatest(gap_from, first_covered)', 'least(gap_to, last_covered)') }} + 1))
        / ({{ days_between('first_day', 'last_day') }} + 1e0) as share_reported
from intermediate.silent_spans
join (select periods.* exclude (dataset, midpoint) from facts.periods as periods) as periods
    on gap_from <= last_covered and gap_to >= first_covered and share_covered > 0
group by {{ cols('year', by) }}, first_day, last_day, first_covered, last_covered
