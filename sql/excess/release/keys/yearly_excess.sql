-- The cases of the weeks that a year adds up.
select {{ group_cell('whole weeks', by, ['condition'], ['counted_in']) }} as id, sum(cases) as count, sum(case_key) as case_key
from intermediate.week_keys
join {{ for_each_condition('intermediate.excess_weeks') }} using (condition, week_start)
semi join (from intermediate.excess_counts where not has_gap) using ({{ cols('condition', by, 'week_start') }})
where is_whole and is_reported
group by all
