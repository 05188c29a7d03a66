-- The rows of the project's own standards. Each band must appear once and have a figure.
-- grain: record
with numbered as (
    select *, row_number() over (partition by entry, set_aside, age_from, age_to order by record) as copy_number
    from landed.standards
)

select
    {{ unjudged('numbered', 'copy_number') }},
    {{ verdict(
        'numbered',
        ('population is null', "'population'", "''", "'is hidden'"),
        ('copy_number > 1', "'age_group'", age_label('age_from', 'coalesce(age_to, age_from + 1)'), "'is listed twice'")
    ) }}
from numbered
