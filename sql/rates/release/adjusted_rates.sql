-- An adjusted rate rests on the cases of known age, and (rate / se)² is close to their number, so it is withheld when
-- they are few. Under `suppress`, the fewer its age bands the more it needs, and it is also withheld if showing it would
-- put a limit on the cases of unknown age.
{% set interval, at_95 = settings.rates.interval, settings.rates.confidence == 0.95 -%}
{% set could_be_few -%}
{{ is_small('known_age') }} and has_unknown_age or is_coarse and rate is not null
    and {{ is_few('cases / case when age_bands < 3 then 16 when age_bands < 5 then 4 else 1 end' if suppresses() else 'cases') }}
{%- if settings.release.protect_unknown and suppresses() %} or {{ is_small('cases - known_age') }} and cases < {{ 2 * settings.release.threshold }}{% endif %}
{%- endset -%}
with known_ages as (
    select {{ keys }}, sum(cases) as known_age from main.specific_rates where age_from is not null group by all
),

{% if not at_95 -%}
limits_at_95 as (
    select
        {{ keys }},
        standard,
        {{ adjusted_lower(interval, '0.05e0', z_95()) }} as lower_95,
        {{ adjusted_upper(interval, '0.05e0', z_95()) }} as upper_95
    from (select {{ keys }}, standard, rate, se * se as variance from main.adjusted_rates)
    join (select {{ keys }}, standard, {{ weight_summaries() }} from intermediate.weighted_strata group by {{ keys }}, standard) using ({{ keys }}, standard)
),

{% endif -%}
rates as (
    select rates.*, coalesce(known_age, 0) as known_age, known_age < cases as has_unknown_age, {{ bands_under(open_age, 'rates') }} as age_bands,
        {{ 'ci_upper - ci_lower' if at_95 else 'upper_95 - lower_95' }} as width_95
    from main.adjusted_rates as rates
    left join known_ages using ({{ keys }})
    {% if not at_95 %}left join limits_at_95 using ({{ keys }}, standard){% endif %}
)

{{ count_with_measures(
    'adjusted_rates', case_cell(), 'rates', exact=ages_are_exact('own'), errors={'rate': 'se', 'se': 'se'}, note=without_shares('note'),
    withheld={could_be_few: note_words('reveals_ages')},
    reliable='known_age >= 10 and width_95 <= 1.6 * rate', reliable_by=['rate']
) }}
