-- How many cases or people each summary describes.
select
    {{ summary_cell() }} as id,
    n as count,
    {% call cost_and_exempt(cols(by, cohort.fixed)) %}1{% endcall %}
from intermediate.batch_summaries
where measure = 'n'
