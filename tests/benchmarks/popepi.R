# Specific and Segi-adjusted rates, for every group and every total, from the package that a registry would use.
# Usage: Rscript popepi.R PROJECT OUTPUT
suppressMessages({
  library(data.table)
  library(popEpi)
})
setDTthreads(0)
paths <- commandArgs(trailingOnly = TRUE)
world <- c(12, 10, 9, 9, 8, 8, 6, 6, 6, 6, 5, 4, 4, 3, 2, 1, 0.5, 0.5) / 100

reports <- fread(file.path(paths[1], "cases.csv"))
counted <- reports[, .(x = .N), keyby = .(condition, year = year(event_date), area, sex, age = pmin(age - age %% 5L, 85L))]
people <- fread(file.path(paths[1], "population.csv"), colClasses = c(population = "double"))
cells <- counted[, as.list(people), by = condition][, x := 0L]
cells[counted, x := i.x, on = key(counted)]

# rate() makes no totals, so it is called again with each set of columns left out.
with_totals <- function(within, ...) {
  tables <- lapply(list(NULL, "area", "sex", c("area", "sex")), function(totalled) {
    shown <- c("condition", "year", setdiff(c("area", "sex"), totalled), within)
    found <- as.data.table(suppressWarnings(rate(cells, obs = "x", pyrs = "population", print = shown, ...)))
    for (column in totalled) set(found, j = column, value = "All")
    found
  })
  rbindlist(tables, use.names = TRUE)
}
fwrite(with_totals("age"), file.path(paths[2], "popepi_specific.csv"))
fwrite(with_totals(NULL, adjust = "age", weights = world), file.path(paths[2], "popepi_adjusted.csv"))
