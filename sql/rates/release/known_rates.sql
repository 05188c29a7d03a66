-- These rates are the total's less those of the unknown cases. Beside the total, either count gives the other.
{% set period = cols('condition', 'year', 'years_pooled') -%}
with unknown as (
    select {{ period }}, by_column, bool_or(suppression is not null) as is_hidden, bool_and({{ ages_are_exact('own') }}) as is_exact
    from ({{ groups_of_each_level('release.crude_rates') }})
    where is_left_out
    group by all
),

known as (
    select known.*, is_hidden, is_exact and not is_hidden and {{ ages_are_exact('own') }} as is_exact, whole.reliable as whole_reliable,
        whole.suppression is not null or whole.rate is null and known.rate is not null as whole_hidden
    from main.known_rates as known
    join unknown using ({{ period }}, by_column)
    join (from release.adjusted_rates where {{ is_total(by) }}) as whole using ({{ period }}, standard)
),

assessed as (
    select * replace (
        {%- for count in ['cases', 'left_out'] %}{{ shown('printed_' ~ count, 'true' if perturbs() else 'not is_hidden') }} as printed_{{ count }}, {% endfor %}
        if(whole_hidden or {{ is_small('cases') }} or not is_exact and {{ is_few('cases') }}, coalesce(suppression, 'complementary'), null) as suppression
    )
    from {{ with_printed('known', {'cases': known_cell("'cases'") if perturbs() else none, 'left_out': known_cell("'left_out'") if perturbs() else none},
        apart=true, hidden_if='whole_hidden' if not perturbs() else none) }}
)

{{ printed_table('known_rates', 'assessed', exact='is_exact', note=without_shares('note'),
    worked_out={'crude_rate': 'crude_rate * printed_cases / nullif(cases, 0)'},
    reliable='whole_reliable', reliable_by=['the adjusted rate of the whole is reliable']) }}
