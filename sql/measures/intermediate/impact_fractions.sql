-- Attributable fractions where the exposure goes with more cases, and prevented fractions where it goes with fewer.
-- Each is 1 less a ratio, and takes its limits from that ratio's logarithm. The cohort's come from its rates.
-- stored: view
{% set fractions = [
    ('attributable_fraction_exposed', divide(1, 'effect'), 'effect_variance', 'effect < 1'),
    ('attributable_fraction_population', 'share_left', 'share_left_variance', 'effect < 1'),
    ('prevented_fraction_exposed', 'effect', 'effect_variance', 'effect > 1'),
    ('prevented_fraction_population', divide(1, 'share_left'), 'share_left_variance', 'effect > 1'),
] -%}
{% for measure, ratio, variance, does_not_apply in fractions -%}
{% set positive = 'case when ' ~ variance ~ ' > 0 then ' ~ variance ~ ' end' -%}
select study, outcome, exposed, unexposed, design, a, n1, c, n0, {{ measured(
    measure,
    '1 - ' ~ ratio,
    ['1 - ' ~ log_limit(ratio, positive, '+'), '1 - ' ~ log_limit(ratio, positive, '-')],
    "coalesce(effect_obstacle, case when " ~ does_not_apply ~ " then "
        ~ literal('the exposure goes with ' ~ ('fewer' if '<' in does_not_apply else 'more') ~ ' cases') ~ " end)",
    notes(
        ('true', 'remark'),
        ("design = 'case-control'", "'takes the odds ratio for the risk ratio, as for a rare illness'"),
        ('outcome is not null and ' ~ literal(measure.endswith('population')), "'the population is these two groups alone'"),
        (variance ~ ' <= 0', "'the variance is zero, so there are no limits'")
    )
) }}
from intermediate.comparison_effects
where outcome is null or design = 'person-time'
{{ 'union all' if not loop.last }}
{% endfor %}
