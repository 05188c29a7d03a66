select * from intermediate.strata
