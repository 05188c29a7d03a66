-- The expected counts as they are printed. One at the project's own rates is a weighted sum of the reference's counts by
-- age, so it has their standard error, and is withheld if they are hidden or few.
{% if settings.rates.reference == 'reference_rates' -%}
select {{ keys }}, expected as printed_expected, true as is_exact, true as reference_shown, 0 as relative_error from main.smr
{%- else -%}
with compared as (
    select {{ cols(keys, 'expected').of('smr') }}, reference.cases as reference_cases, reference.suppression,
        {{ same('reference', 'smr', by) }} as is_reference
    from main.smr
    {{ join_reference('release.crude_rates', 'smr') }}
),

errors as (
    select *, if(is_exact, 0, 1 / sqrt(nullif(reference_cases, 0))) as relative_error
    from (select *, {{ ages_are_exact('reference') }} as is_exact from compared)
)

select
    {{ keys }},
    -- The reference expects just its own cases.
    if(is_reference and expected > 0 and not is_exact, reference_cases, {{ to_step('expected', step_for('expected * relative_error')) }}) as printed_expected,
    is_exact,
    suppression is null and (is_exact or not {{ is_few('reference_cases') }}) as reference_shown,
    relative_error
from errors
{%- endif %}
