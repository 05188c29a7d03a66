-- A date of birth is not a stand-in such as 1900-01-01, and agrees with any stated age.
-- severity: warning
{{ skip_unless(given('cases', 'birth_date') and given('cases', 'event_date'), 'no age is worked out from dates') -}}
with aged as (
    select *, {{ age_on('birth_date', 'event_date') }} as age from landed.cases where set_aside is null
)

select 'stand-in-birth-date' as code, concat(
    'Case rows whose birth_date gives an age over 115, or one more than a year from the stated age: ', count(*),
    ', as at ', min(concat(file, ', line ', line)), '. The birth_date is used. Map a stand-in date to "Unknown" with `values`.'
) as message
from aged
where age between 0 and 130 and (age > 115 or age < age_from - 1 or age > coalesce(age_to, age_from + 1))
having count(*) > 0
