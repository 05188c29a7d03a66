select * from parts.people
