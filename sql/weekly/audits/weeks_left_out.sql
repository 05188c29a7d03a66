-- What weekly_counts leaves out is said. Cases of unknown week are noted on a year's weeks where they are enough to matter.
-- severity: warning
{% set limit, place = thresholds.unknowns, finest_place -%}
select
    condition, year, cast({{ literal(place | first | default(none)) }} as varchar) as by_column,
    {{ "coalesce(cast(%s as varchar), 'All')" % (place | string) if place else 'cast(null as varchar)' }} as label,
    coalesce(sum(case when week_start is null then cases end)
        >= greatest({{ settings.release.threshold }}, {{ limit.week_cases }}, {{ limit.week_share }} * sum(cases)), false) as is_noted,
    'weeks-left-out' as code, 'Cases that have a year but no event_date are in the rates, but not in weekly_counts.' as message
from facts.week_counts
where year in (select year from facts.week_counts where week_start is null)
group by {{ totals_over(['condition', 'year'], place) }}
having count(week_start) < count(*)
union all
select null, null, null, null, false, 'weeks-left-out', concat(
    'weekly_counts has only the latest ', weeks_kept, ' of ', all_weeks, ' weeks for its most detailed groups. ',
    'Raise max_weekly_rows under [nightly] for more.'
)
from (select min(weeks_kept) as weeks_kept from intermediate.weekly_series) as series
cross join (select count(*) as all_weeks from intermediate.weeks) as weeks
where weeks_kept < all_weeks
