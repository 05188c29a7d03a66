-- Years lost give the age of a lone death, so they are hidden with their deaths. Their relative error is at least that of
-- the number of deaths, which sets the step.
with counts as (
    select *, {{ to_step('years_lost', step_for('years_lost / sqrt(nullif(deaths, 0))')) }} as years_in_steps
    from main.years_lost
    {% if suppresses() %}left join intermediate.hidden_ages using ({{ keys }}){% endif %}
)

{{ count_with_measures(
    'years_lost', early_deaths_cell(), 'counts', note=without_shares('note'), figures=9,
    exact='coalesce(youngest_hidden >= %d or deaths = 0, true)' % settings.measures.years_lost_before,
    worked_out={'years_lost': 'years_in_steps', 'crude_rate': 'crude_rate * years_in_steps / nullif(years_lost, 0)'},
    withheld={'is_coarse and deaths > 0 and ' ~ is_few('deaths'): note_words('reveals_ages')}
) }}
