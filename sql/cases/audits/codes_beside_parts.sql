-- In a table of counts, a condition does not add a code to its own parts. C34 beside C34.1 may be their total, or the
-- cases coded no further: it is taken for a total if it is at least as large as they are in every stratum.
-- A label of any kind that equals all the condition's others added up is suspect too.
-- severity: warning
-- guards: intermediate.conditions
{{ skip_unless(settings.conditions and given('cases', 'count') and given('cases', 'condition'), 'no codes are added up in a table of counts') -}}
{% set stratum = cols('condition', 'year', by, 'sex', 'age') -%}
{% set limit = thresholds.codes -%}
with cells as (
    select {{ stratum }}, given_code, plain, sum("count") as cases
    from ({{ by_condition('(select *, condition as given_code from intermediate.case_cells where set_aside is null)') }}) as cells
    join (select distinct code as given_code, plain from intermediate.case_codes) as codes using (given_code)
    group by {{ stratum }}, given_code, plain
),

-- Parts are the next longer codes, so that a third level is not added to the second.
families as (
    select whole.plain as whole_code, part.plain as part_code
    from (select distinct plain from cells where regexp_matches(plain, '^([A-Z][0-9]{2}|[0-9]{3})')) as whole
    join (select distinct plain from cells) as part
        on substr(part.plain, 1, 3) = substr(whole.plain, 1, 3)
        and substr(part.plain, 1, length(whole.plain)) = whole.plain and part.plain <> whole.plain
    qualify length(part.plain) = min(length(part.plain)) over (partition by whole.plain)
        or not regexp_matches(part.plain, '^[A-Z0-9]+$')
),

parts as (
    select {{ stratum }}, whole_code, sum(cases) as cases, min(given_code) as example
    from cells
    join families on families.part_code = cells.plain
    group by {{ stratum }}, whole_code
),

compared as (
    select parts.condition, parts.year, min(whole.given_code) as whole_label, min(example) as example,
        sum(whole.cases) as whole_cases, sum(parts.cases) as part_cases
    from parts
    left join cells as whole on whole.plain = parts.whole_code
        and {{ same('whole', 'parts', stratum.without('age')) }} and coalesce(whole.age, -1) = coalesce(parts.age, -1)
    group by parts.condition, parts.year, whole_code
    having bool_and(case when whole.plain is null then 0 else whole.cases end >= parts.cases)
        and sum(parts.cases) >= case when sum(whole.cases) = sum(parts.cases) then {{ limit.equal_parts }} else {{ limit.larger_parts }} end
),

labels as (
    select condition, year, given_code, sum(cases) as cases from cells group by condition, year, given_code
),

sums as (
    select condition, year, max_by(given_code, cases) as whole_label, max(cases) as part_cases,
        bool_and(2 * max(cases) = sum(cases)) over (partition by condition) as is_half_each_year
    from labels
    where cases > 0
    group by condition, year
    having count(*) > 2
)

select 'code-beside-parts' as code, condition, year, concat(
    'The condition ''', condition, ''' adds the counts for ''', whole_label, ''' to those of its parts, such as ''', example,
    '''. If it is their total, cases in ', year, ' are counted twice: ', part_cases, '. Leave one level out with `where`.'
) as message
from compared
union all
select 'code-beside-parts' as code, condition, year, concat(
    'In the condition ''', condition, ''', the counts for ''', whole_label, ''' equal all the others added up. If it is ',
    'their total, cases in ', year, ' are counted twice: ', part_cases, '. Leave one level out with `where`.'
) as message
from sums
where is_half_each_year and part_cases >= {{ limit.equal_others }} and not regexp_matches(whole_label, '^([A-Za-z][0-9]{2}|[0-9]{3})')
