-- title: Cases at 65 and over
-- counts: cases
-- release: shown_only_if('specific_rates', where='age_from >= 65')
-- grain: {{ keys }}
select {{ keys }}, {{ total_count('cases') }} as cases from specific_rates where age_from >= 65 group by {{ keys }}
