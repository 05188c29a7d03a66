-- Follow-up added up row by row, before any splitting, for the audits to hold the cells against.
-- grain: outcome_value, is_repeated, exits_in_window
-- records: no
select
    outcome_value,
    is_repeated,
    exits_in_window,
    sum(people) as people,
    sum(people * (spell_stop - spell_start)) as days,
    sum(case when exited = entered then people else 0 end) as without_time,
    max(spell_stop) as last_stop
from intermediate.spells
group by outcome_value, is_repeated, exits_in_window
