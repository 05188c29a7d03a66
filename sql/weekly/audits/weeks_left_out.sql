-- What weekly_counts leaves out is said.
-- severity: warning
select 'weeks-left-out' as code, 'Cases that have a year but no event_date are in the rates, but not in weekly_counts.' as message
from (select count(*) as found from facts.week_counts where week_start is null) as undated
where found > 0
union all
select 'weeks-left-out' as code, concat(
    'weekly_counts has only the latest ', weeks_kept, ' of ', all_weeks, ' weeks for its most detailed groups. ',
    'Raise max_weekly_rows under [nightly] for more.'
) as message
from (select min(weeks_kept) as weeks_kept from intermediate.weekly_series) as series
cross join (select count(*) as all_weeks from intermediate.weeks) as weeks
where weeks_kept < all_weeks
