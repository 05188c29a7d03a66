-- Two neighbouring ages give the death rate between them. So where a band from its age on is hidden, life expectancy is
-- shown only at the first age and at 65. Even the reason for a NULL could tell a hidden count.
-- A figure also tells that the open band has a death, so if that band is hidden it must be large enough to have many.
-- And it tells that at most 5% are of unknown age, which must leave room for any small count.
with doubtful as (
    select {{ keys }}, true as is_doubtful
    from intermediate.period_life_table
    join intermediate.hidden_ages using ({{ keys }})
    where band_years is null and oldest_hidden = age_from
        and (person_years < {{ 20 * settings.release.threshold }} or deaths < {{ settings.release.threshold }})
),

assessed as (
    select
        expectancies.*,
        coalesce(oldest_hidden >= age_from, false) as rests_on_hidden,
        age_from in (65, min(age_from) over (partition by condition)) as is_headline,
        coalesce(totals.suppression, case
            when rests_on_hidden and (not is_headline or life_expectancy is null or is_doubtful) then 'complementary'
            when hides_unknown_age and totals.cases < {{ 20 * settings.release.threshold }} then 'complementary'
        end) as suppression
    from main.life_expectancy as expectancies
    join release.crude_rates as totals using ({{ keys }})
    left join intermediate.hidden_ages using ({{ keys }})
    left join doubtful using ({{ keys }})
)

{{ printed_table('life_expectancy', 'assessed', exact='not rests_on_hidden', note=without_shares('note')) }}
