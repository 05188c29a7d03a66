select * from parts.bands
