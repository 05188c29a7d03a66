-- The data hold every year of the baseline, but for a week at either end. A run as of a day before the baseline ended, on
-- files that go past it, has no excess yet and no fault.
{{ skip_unless(settings.measures.excess_baseline, 'excess_baseline is not set') -}}
{{ skip_unless(not is_one_of_several, 'the baseline may be meant for another dataset, so its rows say what it lacks') -}}
{% set first, last = settings.measures.excess_baseline -%}
{% if given('cases', 'event_date') -%}
with baseline as (
    select
        baseline_year.baseline_year,
        (select count(*) from intermediate.excess_weeks where is_fitted and counted_in = baseline_year.baseline_year) as fitted_weeks
    from (select 1 as one) as once
    {{ series(first, last, 'baseline_year') }}
),

held as (
    select min(week_start) as first_week, max(week_start) as last_week from facts.week_counts
)

select concat(
    '[measures] excess_baseline is {{ excess_years() }}, but the data have only ', min_by(fitted_weeks, baseline_year),
    ' whole weeks of ', min(baseline_year), '. ',
    case when min(first_week) is null then 'No case has a date. '
        else concat('The cases run from the week of ', min(first_week), ' to that of ', min(last_week), '. ') end,
    'Choose years that they cover.'
) as message
from baseline
cross join held
cross join (select max(event_date) as last_event from landed.cases where set_aside is null) as files
where fitted_weeks < 51 and not coalesce({{ year_of(as_of) }} <= {{ last }} and {{ year_of('last_event') }} > {{ last }}, false)
having count(*) > 0
{%- else -%}
select '[measures] excess_baseline needs cases by week, but these have no event_date or week.' as message
from (select count(*) as found from intermediate.years) as years
{%- endif %}
