select * from parts.cases
