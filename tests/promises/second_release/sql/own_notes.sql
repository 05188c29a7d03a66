select * from parts.notes
