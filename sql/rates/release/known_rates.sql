-- These rates are the total's less those of the unknown cases, so they need both counts to be released.
{% set period = cols('condition', 'year', 'years_pooled') -%}
with unknown as (
    {% for level in by_levels -%}
    select {{ period }}, {{ literal(level.name) }} as by_column, suppression, {{ is_exempt(by) }} as is_exempt
    from release.crude_rates
    where {{ ident(level.name) }} <> 'All' and {{ is_total(by.without(level.down_to)) }}
        and (false{% for name in level.down_to %} or {{ is_unplaced(name, 'main.denominators') }}{% endfor %})
    {{ 'union all' if not loop.last }}
    {% endfor %}
),

hidden as (
    select {{ period }}, by_column, bool_or(suppression is not null) as is_hidden, bool_or(suppression is not null and not is_exempt) as is_guarded
    from unknown
    group by all
),

assessed as (
    select
        known.*,
        is_hidden,
        {{ comparator_basis('left_out', 'is_guarded', '(known.cases + left_out)') }} as basis,
        {{ rounding_factor('known.cases') }} as count_factor,
        crude.rate as whole_crude_rate,
        whole.rate as whole_rate,
        whole.reliable as whole_reliable,
        case
            when whole.suppression is not null or basis is null then 'complementary'
            when {{ is_small('known.cases') }} then 'primary'
        end as suppression
    from main.known_rates as known
    join hidden using ({{ period }}, by_column)
    join (from release.adjusted_rates where {{ is_total(by) }}) as whole using ({{ period }}, standard)
    join (from release.crude_rates where {{ is_total(by) }}) as crude using ({{ period }})
)

select
    {{ period }},
    by_column,
    standard,
    {{ shown(printed('cases'), 'suppression is null and not is_hidden') }} as cases,
    {{ shown(printed('left_out'), 'suppression is null and not is_hidden') }} as left_out,
    {{ as_rate("if(basis = 'whole', whole_crude_rate, crude_rate * count_factor)") }} as crude_rate,
    {{ as_rate("if(basis = 'whole', whole_rate, rate * count_factor)", 'suppression is null and whole_rate is not null') }} as rate,
    {{ released_note(whole_basis_note(without_shares('note'))) }} as note,
    suppression,
    suppression is null and whole_reliable as reliable    -- {{ reliable_means('the adjusted rate of the whole is reliable') }}
from assessed
