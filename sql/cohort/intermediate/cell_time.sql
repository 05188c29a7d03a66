-- Time at risk by single year of age and calendar year: the Lexis split, without a row for each person-year.
--
-- Pretend that everyone enters on 1 January of their year of entry, and leaves on 1 January of their year of exit.
-- The people present in a year are then a running sum: entries so far, less exits so far. Each gives the days from
-- 1 January to their birthday to the younger of the year's two ages, and the rest to the older, so a running sum of
-- birthdays divides the year's time between the two Lexis triangles. Then undo the pretence: in the year of each
-- entry take away the days that had already gone, and in the year of each exit add them.
--
-- Take someone born on day 100 who enters on day 40 of 2001 and exits on day 150 of 2003. The years 2001 and 2002
-- each get 100 younger and 265 older days; 2001 then loses 40 younger days; 2003 gains 100 younger and 50 older.
{% set strata = cols('outcome' if has('landed.events') else (), cohort.strata) -%}
-- grain: {{ strata }}, age, year
-- records: no
{% if cohort.dated -%}
with net as (
    select
        {{ strata }},
        born_in,
        year,
        {% for name in ['people', 'birthdays', 'after_february', 'days_gone', 'days_gone_younger'] -%}
        cast(sum(case when is_exit then -{{ name }} else {{ name }} end) as double) as {{ name }}{{ ',' if not loop.last }}
        {% endfor %}
    from intermediate.endpoints
    group by {{ strata }}, born_in, year
),

running as (
    select
        {{ strata }},
        born_in,
        year as first_year,
        coalesce(lead(year) over so_far - 1, year) as last_year,    -- No one comes or goes in the years between
        sum(people) over so_far as people,
        sum(birthdays) over so_far as birthdays,
        sum(after_february) over so_far as after_february,
        days_gone,
        days_gone_younger
    from net
    window so_far as (partition by {{ strata }}, born_in order by year)
),

years as (
    select
        {{ strata }},
        born_in,
        year,
        people * (365 + {{ leap_days('year') }}) - case when year = first_year then days_gone else 0 end as days,
        birthdays + after_february * {{ leap_days('year') }} - case when year = first_year then days_gone_younger else 0 end
            as younger_days
    from running
    {{ series('first_year', 'last_year', 'year') }}
),

triangles as (
    select {{ strata }}, year, year - born_in - 1 as age, younger_days as days from years
    union all
    select {{ strata }}, year, year - born_in as age, days - younger_days as days from years
)

select {{ strata }}, cast(age as integer) as age, cast(year as integer) as year, sum(days) as days
from triangles
where abs(days) > 1e-7    -- Less is the rounding left where an entry and an exit cancel
group by {{ strata }}, age, year
{%- else -%}
-- Durations alone have no age or year.
select {{ strata }}, cast(null as integer) as age, cast(null as integer) as year, sum(people * (spell_stop - spell_start)) as days
from intermediate.split_spells
where spell_stop > spell_start
group by {{ strata }}
{%- endif %}
