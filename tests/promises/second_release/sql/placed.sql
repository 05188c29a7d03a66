{{ less_unplaced('(from intermediate.strata where age_from = 20)', cols('condition', 'year', 'years_pooled'), ['age_from']) }}
