-- Which of the cases' codes belong to which defined condition. Dots, spaces and case do not matter.
-- A range holds every code that starts with one of its prefixes: C33-C34 holds C34.9.
-- A definition without codes takes the cases that carry its name, or every case if none does.
-- grain: code, condition
-- records: no
{{ skip_unless(settings.conditions, 'there are no [conditions]') -}}
with named as (
    select codes.code, definitions.condition
    from intermediate.case_codes as codes
    join intermediate.definitions as definitions on lower(definitions.condition) = lower(codes.code)
    where not definitions.has_codes
),

matches as (
    select codes.code, ranges.condition, false as by_default
    from intermediate.case_codes as codes
    join ({{ defined_ranges() }}) as ranges
        on ({{ within_range('codes', 'ranges') }} or codes.plain = ranges.first_code)
        and (ranges.first_code <> '' or codes.is_of_every_code)
        and (codes.code <> 'Unknown' or ranges.first_code in ('', 'UNKNOWN'))
        -- A word such as Cholera sorts inside C00-D48, but has no digit where the range has one.
        and (
            ranges.first_code = ranges.last_code
            or regexp_matches(substr(codes.first_code, 2, 1), '[0-9]')
            or not regexp_matches(substr(ranges.first_code, 2, 1), '[0-9]')
        )
    union
    select code, condition, false as by_default from named
    union
    select codes.code, definitions.condition, true as by_default
    from intermediate.case_codes as codes
    cross join intermediate.definitions as definitions
    where codes.is_of_every_code and not definitions.has_codes and definitions.condition not in (select condition from named)
)

select matches.code, matches.condition, matches.by_default, definitions.sex, definitions.age_from, definitions.age_to
from matches
join intermediate.definitions as definitions on definitions.condition = matches.condition
