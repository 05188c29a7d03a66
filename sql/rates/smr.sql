-- Standardised mortality or incidence ratios: observed cases over those expected at the reference's rates,
-- with exact Poisson limits that take the expected count as fixed.
-- grain: {{ keys }}
with groups as (
    select
        totals.*,
        case when totals.person_years is not null and {{ cases_have_ages() if settings.rates.reference != 'reference_rates' else 'true' }}
            then expectations.expected
        end as expected,
        expectations.reference_crude_rate
    from intermediate.group_totals as totals
    left join intermediate.expected_{{ 'external' if settings.rates.reference == 'reference_rates' else 'internal' }} as expectations
        on {{ same('expectations', 'totals', keys) }}
)

select
    {{ keys }},
    cases as observed,      -- Cases, those of unknown age included
    expected,               -- Cases expected at the reference's specific rates
    {{ poisson_rate('cases', 'expected', 1, 'smr', 'Observed over expected; 1 is as expected') }},
    {{ poisson_p_value('cases', 'expected') }} as p_value,  -- Exact two-sided test of SMR = 1: twice the smaller tail
    {{ divide('cases', 'expected') }} * reference_crude_rate * {{ per }} as indirect_rate,  -- SMR times the reference's crude rate
    {{ rate_notes(
        'groups',
        ('person_years > 0 and expected is null', "'the reference has no rate for some of the strata'"),
        ('person_years > 0 and expected = 0', "'no cases are expected'"),
        ('expected > 0 and reference_crude_rate is null', "'the reference has no crude rate to give an indirect rate'")
    ) }} as note
from groups
{{ join_poisson_limits('intermediate.group_totals', 'cases') }}
