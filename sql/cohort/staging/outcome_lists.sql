-- The values, in lower case, that each outcome in the config takes. Its `codes` are matched as a condition's are, though not even "*"
-- takes a value that is censoring or competing. What a plain list would take as codes is here too, but is not taken.
{{ skip_unless(cohort.outcome_values, '[cohort] has no outcomes') -}}
with codes as (
    select listed, plain as first_code, plain as last_code, case when regexp_matches(plain, '^E[89][0-9]$') then false end as is_icd9
    from (
        select lower(outcome) as listed, replace(replace(upper(outcome), '.', ''), ' ', '') as plain
        from (select distinct outcome from landed.cohort{{ ' union select outcome from landed.events' if has('landed.events') }}) as found
        where not {{ reads_as_censoring('outcome') }} and not {{ is_among('outcome', cohort.competing) }}
    ) as spelt
)

select
    outcome,                    -- The outcome's name
    lower(listed) as listed,    -- A value of the files' outcome column
    true as is_taken            -- Whether it counts as that outcome
from ({{ rows(cohort.outcome_values, outcome='varchar', listed='varchar') }}) as whole
union
select outcome, listed, has_codes
from codes
join ({{ rows(cohort.outcome_ranges, outcome='varchar', has_codes='boolean', first_code='varchar', last_code='varchar', is_icd9='boolean') }}) as ranges
    on ({{ within_range('codes', 'ranges') }} or {{ subdivisions_within('codes', 'ranges') }})
    and (ranges.first_code = ranges.last_code or regexp_matches(codes.first_code, '^.[0-9]') or not regexp_matches(ranges.first_code, '^.[0-9]'))
where has_codes or regexp_matches(ranges.first_code, '^([A-Z][0-9]|[0-9]{3}|$)')
{% if has('landed.events') and not given('events', 'outcome') -%}
-- Events without an outcome column are all of one kind, whatever the cohort's outcomes are.
union select 'event', 'event', true where not {{ is_among("'event'", cohort.outcome_values | map(attribute=1) | list) }}
{%- endif %}
