-- The cases of the years that a trend is fitted to.
select {{ case_cell("'in a trend'", '0', '0') }} as id, sum(cases) as count, sum(case_key) as case_key
from intermediate.case_keys
semi join (from intermediate.trend_points where is_used) using ({{ cols('condition', by, 'year') }})
where age_group = 'All' and years_pooled = 1
group by all
