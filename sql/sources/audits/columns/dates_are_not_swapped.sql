-- A spreadsheet that expects the month first converts the dates whose day is 12 or less, wrongly, and leaves the others as text.
-- severity: warning
-- guards: landed.{{ source.name }}
{{ skip_unless('year last' in signs, 'no date is written with its year last') -}}
{% set early = 12 / thresholds.source_dates.days_in_month -%}
with days as (
    select file, typed_value as given, regexp_matches(coalesce(date_text, ''), {{ literal(year_last) }}) as is_text, min(line) as line, count(*) as times
    from ({{ typed_cells(source, column) }}) as dated
    where typed_value is not null
    group by 1, 2, 3
),

files as (
    select
        file,
        min(case when not is_text then line end) as first_converted,
        sum(case when not is_text and day(given) <> month(given) then times else 0 end) as moved,
        count(case when is_text then 1 end) as texts,
        count(case when not is_text then 1 end) as converted
    from days
    group by file
    having bool_and(is_text = (day(given) > 12))
)

select 'swapped-dates' as code, concat(
    file, ', line ', first_converted, ': ', {{ literal(column.name) }}, ' is a real date wherever the day is 12 or less, and text wherever it is more. ',
    'A spreadsheet has probably swapped the day and month of the former. Rows that would move: ', {{ with_commas('moved') }},
    '. Export the file again, without opening it in a spreadsheet.'
) as message
from files
where moved > 0 and texts > 0 and power({{ literal(early) }}, converted) * power({{ literal(1 - early) }}, texts) < {{ literal(thresholds.source_dates.swap_chance) }}
