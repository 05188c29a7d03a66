-- How many cases or people each summary describes.
select
    {{ summary_cell() }} as id,
    n as count,
    {% call cost_unless_unknown(cols(by, cohort.fixed)) %}1{% endcall %},
    {{ is_exempt(cols(by, cohort.fixed)) }} as exempt
from intermediate.batch_summaries
where measure = 'n'
