# Person-years by age, year and sex with survival::pyears, whose split is written in C.
# Usage: Rscript cohort.R PROJECT OUTPUT
suppressMessages({
  library(data.table)
  library(survival)
})
setDTthreads(0)
paths <- commandArgs(trailingOnly = TRUE)
people <- fread(file.path(paths[1], "cohort.csv"))
ages <- seq(0, 85, by = 5)
years <- 1990:2024

seconds <- system.time({
  entered <- as.numeric(people$entry_date)
  followed <- Surv(as.numeric(people$exit_date) - entered, people$outcome)
  age_from <- tcut(entered - as.numeric(people$birth_date), 365.25 * c(ages, 200), labels = ages)
  period_from <- tcut(entered, as.numeric(as.Date(ISOdate(c(years, 2025), 1, 1))), labels = years)
  sex <- people$sex
  split <- pyears(followed ~ age_from + period_from + sex, scale = 365.25)
})[["elapsed"]]

cells <- as.data.table(as.table(split$pyears))
setnames(cells, c("age_from", "period_from", "sex", "person_years"))
fwrite(cells[, events := as.vector(split$event)], file.path(paths[2], "person_time.csv"))
cat(seconds)
