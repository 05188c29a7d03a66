select * from parts.standards where standard in ('who2000', 'esp2013')
