// What a chart and its table both show: a line for each point of the free field, with a reading for each series.
"use strict";

function linesOf({ table, measure, series, free }, options) {
  const rowsOf = series.map(({ rows }) => new Map(rows.map((row) => [free.field.ofRow[row], row])));
  return options
    .filter((option) => rowsOf.some((rows) => rows.has(option)))
    .map((option) => ({ option, readings: rowsOf.map((rows) => read(table, rows.get(option), measure)) }));
}

/** The total; the level's groups, highest first by the first series; those with no value; and the unknown. */
function rankedLines(selection) {
  const { free, level } = selection;
  const lines = linesOf(selection, [...free.options.filter(({ path }) => !path.length), ...level.members]);
  const place = ({ option, readings }) =>
    !option.path.length ? 0 : option.isUnknown ? 3 : readings[0].value === null ? 2 : 1;
  return lines.sort((a, b) => place(a) - place(b) || b.readings[0].value - a.readings[0].value);
}

/** What the figures are, and everything that all of them share. */
function captionOf({ topic, measure, table, view, level, fixed, rows }) {
  const settled = fixed.filter(
    ({ key, picked: [first, second] }) => !second && first.key !== "" && !first.isBlank && key !== "by.years_pooled",
  );
  const period = settled.find(({ key }) => key === "by.year");
  const statistic = measure.name === table.title && settled.find(({ key }) => key === "by.measure");
  const stated = settled
    .filter((control) => control !== period && control !== statistic)
    .map(({ title, picked, key }) => (key === "by.standard" ? picked[0].name : `${title}: ${picked[0].name}`));
  const isBandName = (label) => label.startsWith("week") || table.fields.some((field) => field.label === label);
  const labels = table.labels.filter((label) => !isBandName(label));
  const shared = labels.filter((label) => rows.every((row) => table.cell(row, label) === table.cell(rows[0], label)));
  const sharedTexts = shared.map(
    (label) => table.cell(rows[0], label) && `${heading(label)}: ${labelName(table, label, table.cell(rows[0], label))}`,
  );
  const name = view.key === "table" ? table.title : statistic ? statistic.picked[0].name : measure.name;
  const unit = view.key === "table" && measure.unit ? `${measure.title}: ${measure.unit}` : measure.unit;
  const what = joined([name, level && `by ${spoken(level.key)}`], " ");
  return {
    title: joined([joined([topic.column && topic.name, what], ": "), period?.picked[0].name], ", "),
    subtitle: joined([unit, topic.limits, ...stated, ...sharedTexts], " · "),
    shared,
    unshared: labels.filter((label) => !shared.includes(label)), // for the table to give
  };
}

/** The rows' own notes, numbered for the table to point at, after the meaning of each mark in use. */
function notesOf(readings, remarks) {
  const numbered = distinct(readings.map(({ note }) => note).filter(Boolean));
  const marks = [HIDDEN, UNRELIABLE, MISSING].filter((mark) => readings.some(({ text }) => text.endsWith(mark)));
  const texts = [
    ...marks.map((mark) => `${mark} ${MENU.marks[mark]}`),
    ...numbered.map((note, i) => `Note ${i + 1} in the table: ${capital(note)}.`),
    ...remarks,
  ];
  return { numbered, texts: texts.filter(Boolean) };
}
