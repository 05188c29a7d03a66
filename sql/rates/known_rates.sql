-- The whole population's rates without the cases that are unknown in one `by` column. There is a row only where there
-- are such cases; elsewhere the totals serve.
-- title: Rates without unknown groups
-- method: Cases of unknown group are left out of the overall rate that groups are compared with, and of the expected numbers.
-- source: As for crude and adjusted rates.
-- counts: cases, left_out
-- estimates: crude_rate as rate, rate as rate
-- rests on: cases, rates, population, ages, standards
-- release: own file
-- grain: condition, year, years_pooled, by_column, standard
{% set period = cols('condition', 'year', 'years_pooled') -%}
{{ skip_unless(by, 'there is no `by` column to compare groups on') -}}
with levels as (
    {% for level in by_levels -%}
    select {{ literal(level.name) }} as by_column, comparator_id
    from intermediate.known_groups
    where {{ is_total(by) }}{% for name in by %} and {{ 'not ' if name not in level.down_to }}{{ ident('must_know_' ~ name) }}{% endfor %}
    {{ 'union all' if not loop.last }}
    {% endfor %}
),

known as (
    select {{ period }}, comparator_id, {{ comparator_sums() }}
    from intermediate.group_strata as strata
    {{ join_comparator_parts('strata') }}
    group by {{ period }}, comparator_id
),

sums as (
    select {{ period }}, standard, comparator_id, {{ adjusted_rate_and_variance() }}
    from ({{ comparator_terms() }}) as terms
    group by {{ period }}, standard, comparator_id
)

select
    {{ period.of('known') }},
    levels.by_column,                           -- The column in which the cases are known
    whole.standard,
    known.cases,                                -- Cases that are known in it
    whole.cases - known.cases as left_out,      -- Cases that are not
    known.cases / nullif(known.person_years, 0) * {{ per }} as crude_rate,    -- Per {{ thousands(settings.rates.per) }} person-years
    case when whole.rate is not null then sums.rate end as rate,    -- The adjusted rate
    whole.note
from known
join levels on levels.comparator_id = known.comparator_id
join adjusted_rates as whole on {{ same('whole', 'known', period) }} and {{ is_total(by, 'whole') }}
left join sums on {{ same('sums', 'known', period, 'comparator_id') }} and sums.standard = whole.standard
where whole.cases > known.cases
