-- Every past value of a total is close to the present one, so all are hidden while that is hidden or perturbed.
with assessed as (
    select
        revisions.*,
        case
            when {{ is_small('revisions.cases') }} or {{ is_small('revisions.previous_cases') }} then 'primary'
            {% if has('crude_rates') -%}
            when totals.suppression is not null then 'complementary'
            {% if perturbs() -%}
            when (revisions.condition, revisions.year) not in (select (condition, year) from intermediate.exact_years) then 'complementary'
            {% endif -%}
            {%- endif %}
        end as suppression
    from meta.revisions as revisions
    {% if has('crude_rates') -%}
    left join release.crude_rates as totals
        on {{ same('totals', 'revisions', 'condition', 'year') }} and totals.years_pooled = 1 and {{ is_total(by, 'totals') }}
    {%- endif %}
)

select
    run_id,
    condition,
    year,
    {{ shown(printed('previous_cases')) }} as previous_cases,
    {{ shown(printed('cases')) }} as cases,
    suppression,
    suppression is null as reliable    -- True if the row is shown, since nothing is estimated
from assessed
order by run_id, condition, year
