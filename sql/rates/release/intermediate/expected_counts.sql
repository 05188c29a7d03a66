-- The expected counts as they are printed. One at the project's own rates is a weighted sum of the reference's counts by
-- age, so it has their standard error, and is withheld if they are hidden or few. Hundreds of areas would give those
-- counts back despite the steps. So it is worked out from them as they are printed, with a hidden one to the nearest 5.
{% if settings.rates.reference == 'reference_rates' -%}
select {{ keys }}, expected as printed_expected, true as is_exact, true as reference_shown, 0 as relative_error from main.smr
{%- else -%}
with strata as not materialized (
    select * replace (coalesce(person_years, 0) as person_years) from main.specific_rates
),

printed_strata as (
    select {{ cols(keys, 'age_from', 'person_years').of('strata') }}, coalesce(shown.cases, 5 * round(strata.cases / 5)) as cases
    from (from strata semi join facts.comparator_parts using ({{ by }})) as strata
    join (from release.specific_rates semi join facts.comparator_parts using ({{ by }})) as shown using ({{ keys }}, age_group)
),

from_printed as (
    select {{ keys }}, smr.expected, again.expected as expected_again, totals.cases, totals.suppression
    from main.smr
    join release.crude_rates as totals using ({{ keys }})
    left join (
        {{ renamed(sql_with('intermediate.expected_internal', 'from_printed'), {'intermediate.group_strata': 'strata'}) }}
    ) as again using ({{ keys }})
),

compared as (
    select
        {{ cols(keys, 'expected').of('own') }},
        coalesce(nullif(own.expected_again, 0) * reference.cases / nullif(reference.expected_again, 0), own.expected) as expected_again,
        reference.cases as reference_cases,
        reference.suppression,
        {{ same('reference', 'own', by) }} as is_reference
    from from_printed as own
    {{ join_reference('from_printed', 'own') }}
)

select
    {{ keys }},
    case
        when is_exact or not expected > 0 then expected
        when is_reference then reference_cases
        when expected > 0 then {{ to_step('expected_again', step_for('expected_again / sqrt(nullif(reference_cases, 0))')) }}
    end as printed_expected,
    is_exact,
    suppression is null and (is_exact or not {{ is_few('reference_cases') }}) as reference_shown,
    if(is_exact, 0, 1 / sqrt(nullif(reference_cases, 0))) as relative_error
from (select *, {{ ages_are_exact('reference') }} as is_exact from compared)
{%- endif %}
