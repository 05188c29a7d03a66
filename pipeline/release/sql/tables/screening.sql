-- The measures of a study give all four of its cells, so one small cell hides them all.
{% set counts = ['true_positive', 'false_positive', 'false_negative', 'true_negative'] -%}
with judged as (
    select *, {{ suppression_of_all((counts[0], none), (counts[1], none), (counts[2], none), (counts[3], none)) }} as suppression
    from main.screening
)

select
    study,
    measure,
    assumed_prevalence,
    {{ estimate_columns() }},
    {% for count in counts -%}
    {{ shown(printed(count)) }} as {{ count }},
    {% endfor -%}
    {{ released_note() }} as note,
    suppression,
    {{ is_reliable('true_positive + false_negative', 'abs(estimate)') }} as reliable
from judged
