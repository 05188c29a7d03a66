-- Adjusting within wide bands leaves confounding by age, so say when the data would allow finer ones.
-- guards: intermediate.ages
-- severity: warning
-- datasets: apart
with merging as (
    select distinct bands.age_from, bands.age_to
    from intermediate.ages as bands
    join intermediate.given_bands as given
        on given.source = 'population' and given.age_from > bands.age_from and given.age_from < bands.age_to
    where least(bands.age_to, {{ thresholds.ages.oldest_band }}) - bands.age_from > {{ thresholds.ages.widest_band }}
)

select 'wide-age-bands' as code, concat(
    'The age bands are wide (', {{ age_label('min(age_from)', 'min(age_to)') }}, case when count(*) > 1 then ' and others' else '' end,
    '), and adjusted rates and SMRs use them, which leaves confounding by age. ',
    {% if settings.rates.age_breaks -%}
    'Finer age_breaks, or none, would remove more of it.'
    {%- else -%}
    'The cases or the population have bands that the default breaks (0, 1, 5, 10 … 95) do not fit; age_breaks sets others.'
    {%- endif %}
) as message
from merging
having count(*) > 0
union all
select 'wide-age-bands' as code, 'The population has the one age band 0+, so adjusted rates and SMRs take no account of age.' as message
from intermediate.age_range
where has_ages and not exists (select 1 from staging.population where age_from > 0 or age_to < {{ open_age }})
