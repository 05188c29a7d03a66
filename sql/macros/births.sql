{# The dates of birth that look like stand-ins, from a table of birth_date, row_count, people, oldest and record.
   One is suspect if it makes someone over 115; if it is the first day of a computer's calendar and makes them over 100;
   or if it has five times the rows of any other date, and is 1 January or makes them 100. #}
{% macro stand_in_births(table) -%}
{% set limit = thresholds.stand_ins -%}
select sum(people) as people, min(record) as record
    from (
        select *, coalesce(lead(row_count) over (order by row_count desc, birth_date), 0) as next_most,
            max(row_count) over () as most, count(*) over () as dates
        from {{ table }}
    ) as ranked
    where oldest > {{ limit.unlikely_age }}
        or (oldest > {{ limit.old_age }} and birth_date between date {{ literal(limit.first_days[0]) }} and date {{ literal(limit.first_days[1]) }})
        or ((dayofyear(birth_date) = 1 or oldest >= {{ limit.old_age }}) and dates > {{ limit.birth_dates }}
            and row_count = most and row_count >= {{ limit.times_next }} * greatest(next_most, 1))
    having count(*) > 0
{%- endmacro %}
