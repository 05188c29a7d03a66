-- A person's final status, copied to each of their rows, would count once a row. And where their rows overlap the first has the
-- time, so a second tumour would leave its own site's figures. Rows that merely share an included exit day do not overlap.
-- severity: warning
select 'repeated-outcome' as code, concat(
    'People with the outcome ''', outcome, ''' on more than one cohort row: ', count(*), '. Each row counts as an event. ',
    'If it happens only once, leave it on the last row alone.'
) as message, outcome as condition, cast(null as varchar) as note
from (
    select outcome, person from intermediate.occurrences where ends_row and is_counted group by outcome, person having count(*) > 1
) as repeated
group by outcome
{% for name in cohort.fixed if given('cohort', 'person_id') -%}
union all
select 'overlapping-cohorts' as code, concat(
    'People whose overlapping cohort rows differ in ', {{ literal(name) }}, ': ', count(distinct person), '. The shared time and its events count ',
    'only under the earlier row, and survival only under the first. To count each row, such as each tumour, map its own identifier to person_id.'
), null, 'some people are in two groups at once, and count only in the first'
from intermediate.spells
where covered_until > entered + {{ cohort.exit_shift }} and {{ ident(name) }} not in ({{ ident('baseline_' ~ name) }}, 'Unknown')
having count(*) > 0
{% endfor %}
