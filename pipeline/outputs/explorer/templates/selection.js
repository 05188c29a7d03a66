// From what the address asks for to the rows to show. Whatever is not on offer gives way to the usual option.
"use strict";

const MOST_SERIES = 8;
const ALL_YEARS = { key: "all", name: "All years" };

/** A control, with the options that the address asks for, or else the usual one. */
function pick(asked, key, title, options, usual = options[0], several = false) {
  const wanted = asked.getAll(key),
    found = options.filter((option) => wanted.includes(option.key));
  const picked = found.length ? found.slice(0, several ? Infinity : 1) : [usual];
  const unmet = wanted.filter((value) => !picked.some((option) => option.key === value));
  return { key, title, options, picked, several, unmet, chosen: picked[0] };
}

/** Years start at the latest complete one, bands at the first, and other times at the last. */
function usualOption(table, field, options) {
  if (field.role !== "axis" || field.isBanded) return options[0];
  const known = options.filter(({ x }) => x !== null);
  const complete = known.filter(({ x }) => field.column !== "year" || !table.partYears.includes(x));
  return complete.at(-1) ?? known.at(-1) ?? options[0];
}

/** Picks each field in turn, from the options that the choices before it leave. A free field keeps all its rows. */
function narrow(table, asked, isFree) {
  const withRole = (role) => table.fields.filter((field) => field.role === role);
  const picks = [];
  let rows = table.rows,
    offered = rows;
  for (const field of ["choice", "group", "axis"].flatMap(withRole)) {
    const present = new Set();
    for (const row of offered) present.add(field.ofRow[row]);
    const options = field.options.filter((option) => present.has(option));
    if (field.column === "year") {
      const pooled = Number(picks.find((p) => p.field.column === "years_pooled")?.picked[0].key ?? 1);
      for (const option of options) if (option.x !== null) option.name = periodName(table, option.x, pooled);
    }
    const control = pick(
      asked,
      `by.${field.column}`,
      field.title,
      options,
      usualOption(table, field, options),
      field.role === "group",
    );
    picks.push({ ...control, field, isFree: isFree(field) });
    if (isFree(field)) continue;
    const kept = new Set(control.picked);
    rows = rows.filter((row) => kept.has(field.ofRow[row]));
    if (field.role === "choice") offered = rows;
  }
  return { picks, rows };
}

/** Which fields a view shows whole. The table shows every statistic, and every point of every axis. */
function freedBy(view, level) {
  if (view.column) return (field) => field.column === view.column;
  if (level) return (field) => field === level.field;
  return (field) =>
    field.role === "axis" || (field.role === "choice" && ["measure", "assumed_prevalence"].includes(field.column));
}

/** A series for each combination of the picked groups. */
function seriesOf(picks, rows) {
  const varying = picks.filter(({ picked, isFree }) => picked.length > 1 && !isFree);
  let series = [{ names: [], rows }];
  for (const { field, picked, title } of varying) {
    series = series
      .slice(0, MOST_SERIES + 1)
      .flatMap(({ names, rows }) =>
        picked
          .slice(0, MOST_SERIES + 1)
          .map((option) => ({
            names: [
              ...names,
              option.name === TOTAL && varying.length > 1 ? `${TOTAL} (${title.toLowerCase()})` : option.name,
            ],
            rows: rows.filter((row) => field.ofRow[row] === option),
          })),
      );
  }
  return {
    series: series.slice(0, MOST_SERIES).map(({ names, rows }) => ({ name: names.join(", "), rows })),
    seriesTitle: varying.map(({ title }) => title).join(", "),
    hasMoreSeries: series.length > MOST_SERIES,
  };
}

/** A control for the year that a line of dates covers, and the rows of that year. */
function oneYear(topic, table, asked, field, rows) {
  const yearOf = (row) => {
    const { key, x } = field.ofRow[row];
    if (x === null || !straddles(table, "year")) return table.cell(row, "week_year") ?? key.slice(0, 4);
    // A week belongs to the year that holds its fourth day.
    const day = new Date(x + (field.column === "week_start" ? 3 * DAY : 0)).toISOString();
    return String(day.slice(0, 4) - (day.slice(5, 10) < MENU.yearStarts));
  };
  const years = distinct(rows.map(yearOf))
    .sort()
    .map((key) => ({ key, name: labelName(table, "year", key), x: Number(key) }));
  const complete = years.filter(({ x }) => topic.wholeYears.includes(x));
  const control = pick(asked, "by.year", "Period", [...years, ALL_YEARS], complete.at(-1) ?? years.at(-1) ?? ALL_YEARS);
  const [year] = control.picked;
  return { control, rows: year === ALL_YEARS ? rows : rows.filter((row) => yearOf(row) === year.key) };
}

async function select(asked) {
  const topics = pick(
    asked,
    "topic",
    TOPICS.every(({ column }) => column === "condition") ? "Condition" : "Condition or topic",
    TOPICS,
  );
  const [topic] = topics.picked,
    measures = pick(asked, "measure", "Measure", measuresOf(topic));
  const own = await openTable(topic, measures.picked[0].table);
  const offer = viewsOf(topic, measures.picked[0], narrow(own, asked, () => false).picks);
  const views = pick(asked, "view", "View", offer.views, offer.usual),
    [view] = views.picked;
  // The chosen measure stays in the address, to come back with the next view.
  if (view.table) measures.picked = [measures.options.find(({ table }) => table === view.table)];
  const [measure] = measures.picked,
    table = await openTable(topic, measure.table);

  const levels = view.levels && pick(asked, "across", `${view.name} by`, view.levels),
    level = levels?.picked[0];
  let { picks, rows } = narrow(table, asked, freedBy(view, level));
  const free = picks.find(({ isFree }) => isFree),
    fixed = picks.filter(({ isFree }) => !isFree);
  if (view.column && free.field.isDate) {
    const year = oneYear(topic, table, asked, free.field, rows);
    rows = year.rows;
    fixed.push(year.control);
  }
  // A trend's period picks its headline, and a ranking's groups are marked in it.
  const adjustable = [...fixed, ...(view.key === "trend" || level ? [free] : [])];
  const place = ({ key, several, options }) =>
    several ? options.length : ["by.year", "by.years_pooled"].indexOf(key) - 2;
  const controls = [topics, measures, ...(levels ? [levels] : []), ...adjustable.sort((a, b) => place(a) - place(b))];
  return { topic, measure, table, view, views, level, free, fixed, controls, rows, ...seriesOf(picks, rows) };
}
