-- Each screening study's table with its margins, its likelihood ratios, and Cohen's kappa with the large-sample
-- variance of Fleiss, Cohen and Everitt.
-- grain: study
with cells as (
    select
        study,
        {{ total('true_positive') }} as tp,
        {{ total('false_positive') }} as fp,
        {{ total('false_negative') }} as fn,
        {{ total('true_negative') }} as tn
    from intermediate.screening_judged
    where set_aside is null
    group by study
),

margins as (
    select *, tp + fn as ill, fp + tn as well, tp + fp as positive, fn + tn as negative, tp + fp + fn + tn as tested from cells
),

agreement as (
    select
        *,
        {{ divide('ill * positive + well * negative', 'tested * tested') }} as by_chance,
        {{ divide('2 * (tp * tn - fp * fn)', 'positive * well + ill * negative') }} as kappa
    from margins
)

select
    *,
    {% for result, x1, x0 in [('positive', 'tp', 'fp'), ('negative', 'fn', 'tn')] -%}
    {{ proportion_ratio(x1, 'ill', x0, 'well') }} as {{ result }}_ratio,
    {{ proportion_ratio_variance(x1, 'ill', x0, 'well') }} as {{ result }}_variance,
    {% endfor -%}
    {{ divide(
        divide(
            'tp * power(tested - (positive + ill) * (1 - kappa), 2) + tn * power(tested - (negative + well) * (1 - kappa), 2)
            + power(1 - kappa, 2) * (fp * power(ill + negative, 2) + fn * power(well + positive, 2))',
            'power(tested, 3)'
        ) ~ ' - power(kappa - by_chance * (1 - kappa), 2)',
        'tested * power(1 - by_chance, 2)'
    ) }} as kappa_variance
from agreement
