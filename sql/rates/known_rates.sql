-- The whole population's rates without the cases that are unknown in one `by` column: what that column's groups can
-- fairly be set against. There is a row only where there are such cases; elsewhere the totals serve.
-- grain: condition, year, years_pooled, by_column, standard
{% set period = cols('condition', 'year', 'years_pooled') -%}
with levels as (
    {% for levels in dimensions %}{% for level in levels -%}
    select {{ literal(level) }} as by_column, {{ known_down_to(levels[:loop.index]) }} as known_in
    {{ 'union all' if not loop.last }}
    {% endfor %}{{ 'union all' if not loop.last }}
    {% else %}{{ skip_unless(false, 'there is no `by` column to compare groups on') }}{% endfor %}
)

select
    {{ period.of('known') }},
    levels.by_column,                           -- The column in which the cases are known
    whole.standard,
    known.cases,                                -- Cases that are known in it
    whole.cases - known.cases as left_out,      -- Cases that are not
    {{ divide('known.cases', 'known.person_years') }} * {{ per }} as crude_rate,    -- Per {{ '{:,.10g}'.format(settings.rates.per) }} person-years
    sums.rate,                                  -- The adjusted rate
    whole.note
from intermediate.known_totals as known
join levels on levels.known_in = known.known_in
join adjusted_rates as whole on {{ same('whole', 'known', keys) }}
left join intermediate.known_sums as sums on {{ same('sums', 'known', keys, 'known_in') }} and sums.standard = whole.standard
where {{ is_total(by, 'known') }} and whole.cases > known.cases
