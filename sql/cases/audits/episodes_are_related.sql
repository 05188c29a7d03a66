-- Reports with one person_id are of one person.
-- severity: warning
select 'unrelated-episodes' as code, concat(
    count(case when changes_sex then 1 end), ' of ', count(*), ' reports that continue an episode differ in sex from the one ',
    'before. If person_id holds a stand-in such as 0, cases are being lost: map it to "Unknown" with `values`.'
) as message
from intermediate.repeat_episodes
having count(case when changes_sex then 1 end) >= greatest({{ thresholds.identifiers.fewest }}, {{ thresholds.identifiers.other_sex_share }} * count(*))
