-- The measures of a study give all four of its cells, so one small cell hides them all.
{% set ill, well = 'true_positive + false_negative', 'false_positive + true_negative' -%}
{% set is_sound -%}
case measure
    {% for measure, x, rest in [
        ('sensitivity', 'true_positive', 'false_negative'),
        ('specificity', 'true_negative', 'false_positive'),
        ('ppv', 'true_positive', 'false_positive'),
        ('npv', 'true_negative', 'false_negative'),
        ('prevalence', ill, well),
        ('apparent_prevalence', 'true_positive + false_positive', 'false_negative + true_negative'),
    ] -%}
    when {{ literal(measure) }} then {{ is_reliable_proportion('(%s)' % x, '(%s + %s)' % (x, rest)) }}
    {% endfor -%}
    else {{ is_reliable(ill, 'abs(estimate)') }}
end
{%- endset -%}
{{ count_with_measures('screening', study_cell, reliable=is_sound, reliable_by=['proportion', 'ratio', 'the events are the people who are ill']) }}
