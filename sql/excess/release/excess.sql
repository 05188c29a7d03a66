-- A week that weekly_counts does not list was never protected, and is hidden unless counts are perturbed.
{% set week = cols('condition', by, 'week_start') -%}
{{ released_excess('excess', with_printed(
    'main.excess', {'observed': week_cell()}, hidden_if=none if perturbs() else '(%s) not in (select (%s) from main.weekly_counts)' % (week, week)
), places=1) }}
