select * from parts.years
