-- What became of every row read. For each source, 'read' is the sum of the other reasons.
-- grain: source, reason
-- datasets: together
with tallies as (
    {% for source in accounted_sources -%}
    select {{ source_name(source) }} as source, reason_key, row_count from intermediate.{{ source }}_tally
    union all
    select {{ source_name(source) }}, 'used', 0
    {%- if source == 'cases' and several_datasets %} from ({{ rows(settings.dataset_names, dataset='varchar') }}) as datasets{% endif %}
    {{ 'union all' if not loop.last }}
    {% endfor %}
)

select
    source,                                     -- The source
    coalesce(reason, reason_key, 'read') as reason,     -- 'read', 'used', or why the rows were set aside
    cast(row_count as bigint) as "rows"         -- Number of rows; each cell of an unpivoted file is a row
from (select source, reason_key, sum(row_count) as row_count from tallies group by source, rollup (reason_key)) as sums
left join meta.attrition_reasons using (reason_key)
