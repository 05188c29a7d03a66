-- The reference has rates of its own for every condition, age and year.
-- severity: warning
with served as (
    select distinct condition, age_from, is_covered, below_table from facts.reference_rates
)

select 'reference-lacks-condition' as code, condition, cast(null as integer) as year, concat(
    'reference_rates has no rates for ''', condition, ''' at its ages, so it has no SMR. Rows without a condition cannot serve several causes.'
) as message
from facts.conditions
where condition not in (select condition from served)
union all
select 'reference-ages' as code, condition, null, concat(
    'reference_rates starts above age ', min(age_from), ', so its youngest rate is used for the ages of ''', condition, ''' below it. ',
    'Add those ages, or limit the condition with `ages`.'
) as message
from served
where below_table and is_covered
group by condition
union all
select 'reference-ages' as code, bands.condition, null, concat(
    'reference_rates does not cover the age band ', {{ age_label('min(bands.age_from)', 'min(bands.age_to)') }}, ', so ''', bands.condition,
    ''' has no SMR. Add those ages, or limit the condition with `ages`.'
) as message
from facts.bands as bands
left join served on served.condition = bands.condition and served.age_from = bands.{{ 'cut_age' if unpooled_reference else 'age_from' }}
where bands.condition in (select condition from served) and not coalesce(is_covered, false)
group by bands.condition
union all
select 'reference-years' as code, condition, year, concat(
    'The SMRs for ', year, ' use the reference rates of ', distant_year, '. Add nearer years to reference_rates, unless a fixed year is meant.'
) as message
from facts.reference_rates
where distant_year is not null
