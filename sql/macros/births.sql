{# The dates of birth that look like stand-ins, from a table of birth_date, row_count, people, oldest and record.
   One is suspect if it makes someone over 115; if it is the first day of a computer's calendar and makes them over 100;
   or if it has five times the rows of any other date, and is 1 January or makes them 100. #}
{% macro stand_in_births(table) -%}
select sum(people) as people, min(record) as record
    from (
        select *, coalesce(lead(row_count) over (order by row_count desc, birth_date), 0) as next_most,
            max(row_count) over () as most, count(*) over () as dates
        from {{ table }}
    ) as ranked
    where oldest > 115
        or (oldest > 100 and birth_date in (date '1899-12-30', date '1899-12-31', date '1900-01-01'))
        or ((dayofyear(birth_date) = 1 or oldest >= 100) and dates > 5 and row_count = most and row_count >= 5 * greatest(next_most, 1))
    having count(*) > 0
{%- endmacro %}
