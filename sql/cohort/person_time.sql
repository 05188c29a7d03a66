-- Events and person-years at risk in each cell of age, period, further time scales and covariates.
-- Every outcome has its own rows, so choose one before adding up person-years.
{% set cell = cols('outcome', cohort.by, 'age_from', 'period_from', cohort.each_scale('from')) -%}
-- grain: {{ cell }}
select
    outcome,        -- The outcome, as defined under [cohort] or as named in the files
    {% for name in cohort.by -%}
    {{ ident(name) }},      -- The value of {{ name }} during this time
    {% endfor -%}
    age_from,
    {{ cohort_age_label() }} as age_group,
    period_from,    -- First calendar year of the period; NULL for durations alone
    {{ cohort_period_label() }} as period,      -- The period's calendar years
    {% for scale in cohort.scales -%}
    {{ ident(scale.name ~ '_from') }},      -- Years since {{ scale.origin }} at which the band starts; NULL before that date, or without one
    {{ ident(scale.name) }},                -- Band of years since {{ scale.origin }}
    {% endfor -%}
    cast(sum(events) as bigint) as events,      -- Events in the cell
    sum(days) / {{ literal(cohort.clock_per_year) }} as person_years    -- Time at risk, in years of 365.25 days
from intermediate.lexis_cells
where left_out_by is null
group by {{ cols(cell, cohort.scales | map(attribute='name')) }}
