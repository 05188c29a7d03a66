-- A row that counts a range of codes lies wholly inside a condition or wholly outside it, and not beside its own parts.
-- guards: intermediate.condition_codes
{{ skip_unless(settings.conditions, 'there are no [conditions]') -}}
with ranged as (
    select *
    from intermediate.case_codes
    where (first_code <> last_code or ranges > 1) and not is_qualified
),

in_use as (
    select distinct condition as code, coalesce({{ year_of('event_date') }}, year) as year
    from landed.cases
    where set_aside is null and condition in (select code from ranged)
)

select concat(
    'The cases have rows for ''', ranged.code, ''', which is only partly within the condition ''', ranges.condition,
    ''' and cannot be split. Widen its `codes`, or leave the rows out with `where`.',
    case when ranged.ranges > 1 then ' If each case has all these codes, set code_separator.' else '' end
) as message
from ranged
join in_use on in_use.code = ranged.code
join ({{ dated_ranges() }}) as ranges
    on {{ in_force('ranges', 'in_use.year') }}
    and substr(ranges.first_code, 1, length(ranged.last_code)) <= ranged.last_code
    and substr(ranged.first_code, 1, length(ranges.last_code)) <= ranges.last_code
where ranges.first_code <> '' and regexp_matches(substr(ranges.first_code, 2, 1), '[0-9]') and not exists (
    select 1 from intermediate.code_matches as taken
    where taken.code = ranged.code and {{ same('taken', 'ranges', 'condition', 'year_from') }}
)
{% if given('cases', 'count') -%}
union all
select concat(
    'The condition ''', whole.condition, ''' takes the counts for ''', ranged.code, ''' and for ''', parts.code,
    ''' within it, so cases would be counted twice. Leave one level out with `where`.'
) as message
from ranged
join intermediate.case_codes as parts on {{ within_range('parts', 'ranged') }} and parts.code <> ranged.code
join intermediate.condition_codes as whole on whole.code = ranged.code
join intermediate.condition_codes as part on part.code = parts.code and part.condition = whole.condition
join intermediate.code_years as whole_years on whole_years.code = ranged.code
join intermediate.code_years as part_years on part_years.code = parts.code and part_years.year = whole_years.year
where regexp_matches(substr(parts.first_code, 2, 1), '[0-9]')
    and {{ in_force('whole', 'whole_years.year') }} and {{ in_force('part', 'whole_years.year') }}
union all
select concat(
    'The condition ''', codes.condition, ''' takes the rows for all causes, but ', lacking.year, ' has none. ',
    'Add them, or leave out those of the other years with `where`.'
) as message
from (select year from intermediate.code_years group by year having not bool_or(is_all)) as lacking
cross join intermediate.condition_codes as codes
where codes.code in (select code from intermediate.code_years where is_all)
    and codes.condition in (
        select condition from ({{ defined_ranges() }}) as ranges where first_code = ''
        union all
        select condition from intermediate.condition_codes where by_default
    )
    and exists (select 1 from intermediate.case_codes where not is_of_every_code)
{%- endif %}
