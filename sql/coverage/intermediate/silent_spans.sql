-- Each finest place's spans of days without reports, those with an unknown label too.
-- Gaps that overlap or touch are joined, so that no day counts twice.
-- grain: {{ cols(by, 'gap_from') }}
{% set in_order = ('(partition by ' ~ by if by else '(') ~ ' order by gap_from, gap_to rows between unbounded preceding and ' -%}
with gap_places as (
    select distinct {% for name in by %}places.{{ ident(name) }}, {% endfor %}gap_from, gap_to
    from intermediate.gaps as gaps
    {% if by %}join (select distinct {{ by }} from facts.groups) as places on {{ is_place_of_gap('gaps', 'places') }}{% endif %}
),

marked as (
    select *, case when {{ days_between('max(gap_to) over ' ~ in_order ~ '1 preceding)', 'gap_from') }} <= 1 then 0 else 1 end as starts_span
    from gap_places
),

numbered as (
    select *, sum(starts_span) over {{ in_order }}current row) as span_number from marked
)

select {% if by %}{{ by }}, {% endif %}min(gap_from) as gap_from, max(gap_to) as gap_to
from numbered
group by {{ cols(by, 'span_number') }}
