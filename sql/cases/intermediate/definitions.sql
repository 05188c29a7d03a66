-- The conditions defined in the config, with the sex and ages that each is limited to.
-- grain: condition
{% set limits = [] -%}
{% for name, condition in settings.conditions.items() -%}
    {% set ages = condition.ages or (0, open_age) -%}
    {% set _ = limits.append((name, condition.codes is not none, condition.sex, ages[0], [ages[1] + 1, open_age] | min)) -%}
{% endfor -%}
{{ rows(limits, condition='varchar', has_codes='boolean', sex='varchar', age_from='integer', age_to='integer') }}
