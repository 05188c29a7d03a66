-- The reference rate for each of the project's age bands, years and sexes. Where several reference rows fall
-- in one band, their counts and populations are pooled; an audit stops the run if they cannot be.
-- Rates without populations are matched to the finer age cuts instead. A band that the reference covers only in
-- part has no rate, though one that ends at 100 or more is as good as open.
-- grain: condition, year, sex, age_from
{{ skip_unless(settings.rates.reference == 'reference_rates', 'the SMR uses an internal reference') -}}
{% set members %}({% if settings.conditions -%}
    select condition, code from intermediate.condition_codes
    union all select condition, code from intermediate.case_codes cross join ({{ defined_ranges() }}) as ranges where ranges.first_code = ''
    {%- else %}select condition, condition as code from intermediate.conditions{% endif %}) as members
{%- endset -%}
with rates as (
    {{ reference_rates_for('intermediate.conditions', 'condition', members, 'code') }}
),

bands as (
    {% if unpooled_reference -%}
    select condition, cut_age as age_from, max(ages.age) + 1 as age_to
    from facts.bands
    join intermediate.ages as ages using (cut_age)
    group by condition, cut_age
    {%- else -%}
    select distinct condition, age_from, age_to from facts.bands
    {%- endif %}
)

select
    bands.condition,
    years.year,
    sexes.sex,      -- The people's sex
    bands.age_from,
    bands.age_to,
    min(rates.age_from) <= bands.age_from and max(rates.age_to) >= least(bands.age_to, 100) as is_covered,    -- Whether the reference covers the whole band
    case
        when min(rates.age_from) > bands.age_from or max(rates.age_to) < least(bands.age_to, 100) then null
        when count(*) = 1 then max(rates.rate)
        else {{ total('rates."count"') }} / nullif(sum(rates.population), 0)
    end as rate,    -- Cases a person-year
    max(case when {{ is_distant('years.year', 'rates') }} then rates.given_year end) as distant_year,    -- The year that serves, if it is far off
    count(*) > 1 and (
        count(rates.population) < count(*)
        or (count(distinct rates.age_from) > 1 and min(rates.given_age_from) < bands.age_from)
        or (count(distinct rates.age_from) > 1 and max(rates.age_to) > bands.age_to and max(rates.age_to) < {{ open_age }})
    ) as cannot_pool,    -- Whether the reference's bands do not fit, which stops the run
    min(rates.given_age_from) > bands.age_from as below_table    -- Whether the reference's youngest rate stands in
from bands
cross join intermediate.years as years
cross join (select distinct sex from staging.population) as sexes
join rates
    on rates.condition = bands.condition
    {% if given('population', 'sex') %}and (rates.sex is null or rates.sex = sexes.sex){% endif %}
    and rates.year_from <= years.year and years.year < rates.year_to
    and rates.age_from < bands.age_to and bands.age_from < rates.age_to
group by bands.condition, years.year, sexes.sex, bands.age_from, bands.age_to
