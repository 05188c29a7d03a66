# Crude, specific and Segi-adjusted rates with their limits in data.table. It validates nothing and keeps no records.
# Usage: Rscript rates.R PROJECT OUTPUT
suppressMessages(library(data.table))
setDTthreads(0)
paths <- commandArgs(trailingOnly = TRUE)
world <- c(12, 10, 9, 9, 8, 8, 6, 6, 6, 6, 5, 4, 4, 3, 2, 1, 0.5, 0.5) / 100
group <- c("condition", "year", "area", "sex")

reports <- fread(file.path(paths[1], "cases.csv"))
reports <- reports[!duplicated(case_id)]
counted <- reports[, .(x = .N), keyby = .(condition, year = year(event_date), area, sex, age = pmin(age - age %% 5L, 85L))]
people <- fread(file.path(paths[1], "population.csv"), colClasses = c(population = "double"))
codes <- unique(counted$condition)
cells <- people[rep(seq_len(.N), length(codes))][, condition := rep(codes, each = nrow(people))][, x := 0L]
cells[counted, x := i.x, on = c(group, "age")]
cells <- rbind(cells, cells[, .(x = sum(x), population = sum(population)), by = .(condition, year, area, age)][, sex := "All"])
cells <- rbind(cells, cells[, .(x = sum(x), population = sum(population)), by = .(condition, year, sex, age)][, area := "All"])

add_limits <- function(t) {
  counts <- unique(t$x)
  row <- match(t$x, counts)
  t[, c("rate", "ci_lower", "ci_upper") := lapply(
    list(x, qgamma(0.025, counts)[row], qgamma(0.975, counts + 1)[row]), function(n) 1e5 * n / population
  )]
}
fwrite(add_limits(cells), file.path(paths[2], "specific.csv"))

cells[, w := 1e5 * world[1L + age %/% 5L] / population][, term := w * x][, spread := w * term]
sums <- cells[, .(x = sum(x), population = sum(population), y = sum(term), v = sum(spread), top = max(w)), by = group]
gamma_at <- function(p, mean, variance) qgamma(p, mean^2 / variance, rate = mean / variance)
fwrite(
  sums[, .(condition, year, area, sex, rate = y, ci_lower = fifelse(y > 0, gamma_at(0.025, y, v), 0),
           ci_upper = gamma_at(0.975, y + top, v + top^2))],
  file.path(paths[2], "adjusted.csv")
)
fwrite(add_limits(sums[, c(group, "x", "population"), with = FALSE]), file.path(paths[2], "crude.csv"))
