-- Measures of occurrence other than the rates, each where its inputs exist: prevalence, risk, case fatality,
-- measures against births, the sex ratio and proportionate mortality. Every estimate is numerator / denominator,
-- unscaled. Proportions and odds have {{ settings.rates.proportion_interval }} limits, and measures against births {{ settings.rates.crude_interval }} Poisson limits.
-- grain: {{ keys }}, measure
{{ skip_unless(has('intermediate.group_totals') or has('intermediate.birth_terms'), 'there are no cases or births with a population') -}}
{% set parts = ['prevalence_terms', 'fatality_terms', 'birth_terms', 'sex_ratio_terms', 'death_share_terms'] -%}
with given as (
    select {{ keys_with_all([]) }}, {{ terms('', 'null', 'null', 'null') }}
    from (select '' as condition, year, years_pooled from intermediate.coverage where false) as no_rows
    {% for part in parts if has('intermediate.' ~ part) -%}
    union all
    select * from intermediate.{{ part }}
    {% endfor %}
),

estimated as (
    select
        *,
        case when obstacle is null then {{ divide('numerator', 'denominator') }} end as estimate,
        -- Odds take their limits from the proportion that they stand for.
        case when obstacle is null and denominator > 0 then
            case method when 'proportion' then denominator when 'odds' then numerator + denominator end
        end as trials,
        case when obstacle is null and numerator > 0 and method = 'ratio' then
            {{ divide(1, 'numerator') }} + coalesce({{ divide(1, 'other_cases') }}, 0)
        end as log_variance
    from given
),

limited as (
    select
        *,
        case when trials > 0 then {{ proportion_limit('numerator', 'trials', '-') }} end as share_lower,
        case when trials > 0 then {{ proportion_limit('numerator', 'trials', '+') }} end as share_upper
    from estimated
),

bounded as (
    select
        limited.*,
        {% for limit, side in [('lower', '-'), ('upper', '+')] -%}
        case when estimate is not null then case method
            when 'proportion' then share_{{ limit }}
            when 'odds' then {{ odds_from('share_' ~ limit) }}
            when 'ratio' then {{ log_limit('estimate', 'log_variance', side) }}
            {% if has('intermediate.birth_terms') %}when 'rate' then {{ divide('poisson.count_' ~ limit, 'denominator') }}{% endif %}
        end end as ci_{{ limit }}{{ ',' if not loop.last }}
        {% endfor %}
    from limited
    {% if has('intermediate.birth_terms') -%}
    {{ join_poisson_limits('intermediate.birth_terms', 'numerator', settings.rates.crude_interval) }}
    {%- endif %}
)

select
    {{ keys }},
    measure,        -- What is measured, such as point_prevalence
    numerator,      -- The people, cases or births counted
    denominator,    -- What they are set against
    other_cases,    -- The count of cases that the denominator rests on, if it rests on one
    estimate,       -- Numerator over denominator, unscaled
    ci_lower,
    ci_upper,
    {{ notes(
        ('true', 'obstacle'),
        ('obstacle is null', 'remark'),
        ('estimate is not null and method is not null and ci_upper is null', "'too few cases for both limits'")
    ) }} as note
from bounded
