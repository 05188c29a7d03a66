-- Every group and every total.
-- grain: {{ by }}
{{ skip_unless(by, 'there is no `by` column to compare groups on') -}}
select {{ with_totals([], by) }} from facts.groups group by {{ totals_over([], dimensions) }}
