-- Cases are not piled on one old age: the highest, where the population goes on above it, or 99, a common code for unknown.
-- Nobody is stated to be 120.
-- severity: warning
-- guards: intermediate.ages
{{ skip_unless(given('cases', 'age') or given('cases', 'age_group'), 'the cases state no ages') -}}
{% set limit = thresholds.ages -%}
with ages as (
    select
        age, cases,
        age = max(age) over () as is_highest,
        count(*) over (order by age range between {{ limit.pile_within_years }} preceding and 1 preceding) as ages_below,
        max(cases) over (order by age rows between {{ limit.pile_neighbours }} preceding and 1 preceding) as cases_below
    from intermediate.stated_ages
    where age >= {{ limit.top_code_from }} and cases > 0
)

select 'top-coded-age' as code, concat(
    'Cases aged exactly ', age, ': ', cases, ', against at most ', cases_below, ' at each age just below. If ', age, ' stands for ', age,
    ' and over, or for unknown, the rates at the oldest ages are wrong: say so with `values`, as in values = { age = { "', age,
    '" = "', case when age = {{ limit.unknown_code }} then 'Unknown' else concat(age, '+') end, '" } }.'
) as message
from ages
where cases >= {{ limit.pile_factor }} * cases_below + {{ limit.pile_margin }} * (sqrt(cases_below) + 1) and ages_below >= {{ limit.pile_neighbours }}
    and (age = {{ limit.unknown_code }} or (is_highest and age < (select max(cut_age) from intermediate.age_cuts)))
union all
select 'top-coded-age' as code, concat(
    'Cases aged exactly ', age, ': ', cases, '. They count at the oldest ages. If it stands for unknown, say so with `values`.'
) as message
from ages
where age >= {{ limit.impossible }}
