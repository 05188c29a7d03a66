-- Each condition's weeks, with its cases that have no date, hold exactly the cases in the rates.
with parts as (
    select condition, cases from weekly_counts as totals {{ join_gap_weeks('totals', 'totals.week_start') }}
    where {{ is_total(by, 'totals') }} and not {{ gapped('is_silent') }}
    union all
    select condition, cases
    from facts.week_counts
    left join intermediate.weeks using (week_start)
    join (select condition, weeks_kept from intermediate.weekly_series where {{ is_total(by) }}) as series using (condition)
    where week_start is null or weeks_back >= weeks_kept
        {% if has_gaps %}or week_start in (select week_start from intermediate.gap_weeks where is_silent and {{ is_total(by) }}){% endif %}
    union all
    select condition, -cases as cases from intermediate.case_counts
)

select condition from parts group by condition having {{ total_count('cases') }} <> 0
