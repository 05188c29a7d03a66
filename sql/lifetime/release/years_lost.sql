-- Years lost give the age of a lone death, so they are hidden with their deaths. The three figures are nearly the same sum,
-- and rounded apart each would narrow the others. So all move as the adjusted rate does, and share its relative error.
with counts as (
    select *, coalesce({{ error_from_limits() }} / nullif(rate, 0), 1 / sqrt(nullif(deaths, 0))) as relative_error,
        {{ bands_under(settings.measures.years_lost_before, 'lost') }} as age_bands
    from main.years_lost as lost
    {% if suppresses() %}left join intermediate.hidden_ages using ({{ keys }}){% endif %}
)

{% set moved = 'coalesce(printed_rate / nullif(rate, 0), 1)' -%}
{{ count_with_measures(
    'years_lost', early_deaths_cell(), 'counts', note=without_shares('note'), figures=9,
    exact='coalesce(youngest_hidden >= %d or deaths = 0, true)' % settings.measures.years_lost_before,
    errors={'years_lost': 'years_lost * relative_error', 'crude_rate': 'crude_rate * relative_error'},
    worked_out={'years_lost': to_step('years_lost * ' ~ moved, 'step_of_years_lost'), 'crude_rate': to_step('crude_rate * ' ~ moved, 'step_of_crude_rate')},
    withheld={'is_coarse and deaths > 0 and ' ~ is_few('deaths / if(age_bands < 5, 20, 1)'): note_words('reveals_ages')}
) }}
