// The table under a chart, with its series side by side, and the table of whole rows.
"use strict";

const FIRST_ROWS = 60;

const noteMark = (note, numbered) => note && element("sup", { title: note }, ` ${numbered.indexOf(note) + 1}`);

/** A long table draws the rest of its rows when asked. */
function tableOf(label, head, items, cellsOf) {
  const rowsOf = (some) => some.map((item) => element("tr", {}, cellsOf(item)));
  const body = element("tbody", {}, rowsOf(items.slice(0, FIRST_ROWS)));
  const table = element(
    "table",
    { "aria-label": label },
    element(
      "thead",
      {},
      head.map((cells) => element("tr", {}, cells)),
    ),
    body,
  );
  const region = element("div", { class: "scrolls", role: "region", tabindex: 0, "aria-label": "The numbers" }, table);
  const more = element("button", { type: "button" }, `Show all ${digits(items.length)} rows`);
  more.onclick = () => {
    for (const row of rowsOf(items.slice(FIRST_ROWS))) body.append(row);
    region.focus({ preventScroll: true });
    more.remove();
  };
  return items.length > FIRST_ROWS ? [region, more] : [region];
}

/** A released column for any row. Figures get their digits and marks; labels stay as they are. */
function columnOf({ table, topic }, { name, kind }) {
  const estimate = table.estimates.find((e) => [e.column, e.lower, e.upper].includes(name));
  const isFigure = kind === "number" && !table.grain.includes(name) && !table.labels.includes(name);
  const figure = {
    column: name,
    decimals: estimate?.decimals,
    isEstimate: estimate?.column === name && estimate.lower,
  };
  const label = (value) =>
    kind === "boolean" && value ? (value === "true" ? "Yes" : "No") : labelName(table, name, value);
  const text = (row) => (isFigure ? read(table, row, figure).text : label(table.cell(row, name)));
  return { title: withNoun(heading(name), topic), attributes: isFigure ? { class: "number" } : {}, text };
}

function chartTable(selection, lines, caption, numbered) {
  const { table, measure, series, level, free } = selection,
    number = { class: "number" };
  const alerting = table.stored.has("alert") ? ["expected", "threshold", "alert"] : [];
  const beside = table.columns
    .filter(({ name }) => name !== measure.column && [table.counts[0], ...alerting, ...caption.unshared].includes(name))
    .map((column) => columnOf(selection, column));
  const headings = () =>
    [
      element("th", { scope: "col", ...number }, measure.title),
      measure.lower && element("th", { scope: "col", ...number }, `${MENU.level} CI`),
      ...beside.map(({ title, attributes }) => element("th", { scope: "col", ...attributes }, title)),
    ].filter(Boolean);
  const corner = element("th", { scope: "col", rowspan: series.length > 1 ? 2 : 1 }, level?.name ?? free.title);
  const spans = series.map(({ name }) => element("th", { scope: "colgroup", colspan: headings().length }, name));
  const head = series.length > 1 ? [[corner, ...spans], series.flatMap(headings)] : [[corner, ...headings()]];
  return tableOf(caption.title, head, lines, ({ option, readings }) => [
    element("th", { scope: "row" }, option.name),
    ...readings.flatMap(({ row, text, interval, note }) => [
      element("td", number, text, noteMark(note, numbered)),
      measure.lower && element("td", number, interval),
      ...beside.map((column) => element("td", column.attributes, column.text(row))),
    ]),
  ]);
}

function meaningsOf({ table }) {
  return table.columns
    .filter(({ meaning }) => meaning)
    .flatMap(({ name, meaning }) => [element("dt", {}, name), element("dd", {}, meaning)]);
}

/** The rows in the order of the free fields, so that the groups of one year or band lie together. */
function inTableOrder({ table, rows, fixed }) {
  const isFixed = (field) => fixed.some((control) => control.field === field);
  const places = table.fields
    .toSorted((a, b) => isFixed(a) - isFixed(b))
    .map(({ ofRow, options }) => ({ ofRow, placeOf: new Map(options.map((option, i) => [option, i])) }));
  return rows.toSorted((a, b) =>
    places.reduce((order, { ofRow, placeOf }) => order || placeOf.get(ofRow[a]) - placeOf.get(ofRow[b]), 0),
  );
}

/** Every column but those that the caption or the marks already give. */
function wholeTable(selection, rows, caption, numbered) {
  const { table, fixed, measure } = selection;
  const fields = table.fields.filter(
    (field) => !fixed.some((control) => control.field === field && control.picked.length === 1),
  );
  const said = [
    ...table.grain,
    ...caption.shared,
    ...table.fields.map(({ label }) => label),
    "note",
    "suppression",
    "reliable",
  ];
  const columns = [
    ...fields.map(({ title, ofRow }) => ({ title, attributes: {}, text: (row) => ofRow[row].name })),
    ...table.columns.filter(({ name }) => !said.includes(name)).map((column) => columnOf(selection, column)),
  ];
  const head = [columns.map(({ title, attributes }) => element("th", { scope: "col", ...attributes }, title))];
  return tableOf(caption.title, head, rows, (row) =>
    columns.map(({ attributes, text }, i) =>
      i
        ? element("td", attributes, text(row))
        : element("th", { scope: "row", ...attributes }, text(row), noteMark(read(table, row, measure).note, numbered)),
    ),
  );
}
