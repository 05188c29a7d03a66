-- A date of birth is not a stand-in such as 1900-01-01, and agrees with any stated age.
-- severity: warning
{{ skip_unless(given('cases', 'birth_date') and given('cases', 'event_date'), 'no age is worked out from dates') -}}
{% set limit = thresholds.ages -%}
with aged as (
    select *, {{ age_on('birth_date', 'event_date') }} as age from landed.cases where set_aside is null
),

births as (
    select birth_date, count(*) as row_count, {{ cases_where() }} as people, max(age) as oldest, min(record) as record
    from aged
    where age between 0 and {{ limit.oldest_read }}
    group by birth_date
)

select 'stand-in-birth-date' as code, concat(
    'Cases whose birth_date gives an age over 115, or otherwise looks like a stand-in: ', people, ', as at ', file, ', line ', line,
    '. The birth_date is used. Map a stand-in date to "Unknown" with `values`.'
) as message
from ({{ stand_in_births('births') }}) as stand_ins
join landed.cases as reports on reports.record = stand_ins.record
{% if given('cases', 'age') or given('cases', 'age_group') -%}
union all
select 'ages-disagree' as code, concat(
    'Cases whose birth_date gives an age more than a year from the stated age: ', {{ cases_where() }}, ', as at ', {{ first_place() }},
    '. The birth_date is used. To use the age, set constants = { birth_date = "" }.'
) as message
from aged
where age between 0 and {{ limit.oldest_read }} and (age < age_from - {{ limit.years_off }} or age >= coalesce(age_to, age_from + 1) + {{ limit.years_off }})
having count(*) > 0
{%- endif %}
