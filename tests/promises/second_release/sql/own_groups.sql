select * from parts.groups
