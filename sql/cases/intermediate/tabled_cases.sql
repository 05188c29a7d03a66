-- The reports in use that have no case_id to reveal a repeat, each with the table that it stands in: a file, or the
-- part of one under a repeated header.
-- stored: view
{{ skip_unless(case_tables, 'repeated = "sum" says that the files are parts to add up') -}}
select
    reports.*,
    concat(reports.file, case when tables.first_line > 0 then concat(' under the header on line ', tables.first_line) else '' end)
        as table_name,
    concat(reports.file, ' ', 1000 + reports.entry, ' ', 1000000000 + tables.first_line) as table_key,
    tables.is_read_whole,
    tables.table_columns
from intermediate.cases_validated as reports
join intermediate.case_tables as tables
    on tables.file = reports.file and reports.line > tables.first_line and reports.line < tables.end_line
where reports.set_aside is null and reports.case_id is null
