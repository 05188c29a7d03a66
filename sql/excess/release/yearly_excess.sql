-- Unless counts are perturbed, a year is shown only if all of its weeks are: its total less the others would give a hidden one.
{% set year = cols('condition', by, 'year') -%}
with hidden_years as (
    select {{ cols('condition', by) }}, counted_in as year
    from release.excess as weekly
    join {{ for_each_condition('intermediate.excess_weeks') }} using (condition, week_start)
    where is_whole and is_reported and suppression is not null
)

{{ released_excess('yearly_excess', with_printed(
    'main.yearly_excess', {'observed': group_cell('whole weeks', by, ['condition'], ['year']) if perturbs() else none},
    hidden_if=none if perturbs() else '(%s) in (select (%s) from hidden_years)' % (year, year)
), places=0) }}
