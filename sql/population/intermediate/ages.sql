-- Each single age, with the last cut at or below it and the band that it is reported in.
-- grain: age
select
    cast(age.age as integer) as age,
    max(case when cuts.cut_age <= age.age then cuts.cut_age end) as cut_age,
    max(case when cuts.cut_age <= age.age and cuts.is_break then cuts.cut_age end) as age_from,
    min(case when cuts.cut_age > age.age and cuts.is_break then cuts.cut_age else age_range.end_age end) as age_to
from intermediate.age_range as age_range
{{ series(0, open_age - 1, 'age') }}
cross join intermediate.age_cuts as cuts
where age.age >= age_range.first_age and age.age < age_range.end_age
group by age.age
