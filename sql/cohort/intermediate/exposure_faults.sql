-- The exposure rows that other rows show to be unusable: those of people who are not in the cohort, and those that
-- give one person two values on one day, since nothing says which of them came last.
-- grain: record
with strangers as (
    select record
    from landed.exposures as given_rows
    where not exists (select 1 from staging.cohort as members where members.person_id = given_rows.person_id)
){% if cohort.changing %},

-- Hashes narrow the search cheaply; the comparison itself is on the identifiers.
repeats as (
    select hash(person_id, "date") as day_hash from landed.exposures group by hash(person_id, "date") having count(*) > 1
),

compared as (
    select
        record,
        case
            {%- for name in cohort.changing %}
            when min({{ ident(name) }}) over same_day <> max({{ ident(name) }}) over same_day then {{ literal(name) }}
            {%- endfor %}
        end as disputed_column
    from landed.exposures as given_rows
    join repeats on repeats.day_hash = hash(person_id, "date")
    where set_aside is null
    window same_day as (partition by person_id, "date")
)
{%- endif %}

select record, cast(null as varchar) as disputed_column from strangers
{% if cohort.changing -%}
union all
select record, disputed_column from compared where disputed_column is not null and record not in (select record from strangers)
{%- endif %}
