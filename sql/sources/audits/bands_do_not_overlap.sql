-- Counts for ages 0-14 do not stand beside counts for 0-4 in one stratum. Records of single people may.
-- guards: landed.{{ source.name }}
{{ skip_unless(source.schema.records and source.figure and source.given.isdisjoint(['case_id', 'person_id']), 'the rows are not counts') -}}
{{ skip_unless(has_overlapping_bands, 'no two of its bands overlap') -}}
with bands as (
    select
        record, file, line, age_from,
        coalesce(age_to, age_from + 1) as age_to,
        lead(age_from) over stratum as next_from,
        lead(coalesce(age_to, age_from + 1)) over stratum as next_to
    from landed.{{ source.name }} as landed
    where set_aside is null and age_from is not null
    window stratum as (partition by {{ cols(source.keys).without('age', 'age_group') }} order by age_from, coalesce(landed.age_to, age_from + 1))
)

select concat(
    file, ', line ', line, ': the age bands ', {{ age_label('age_from', 'age_to') }}, ' and ', {{ age_label('next_from', 'next_to') }},
    ' overlap, so {{ source.name }} would be counted twice. Leave one out with `where`, or correct it with `values`.'
) as message
from bands
where next_from < age_to and (next_from <> age_from or next_to <> age_to)
order by record limit 1
