// Unpacks the published rows. A value stays the text that the export would print, or null.
"use strict";

const unpacked = new Map();

function bytesOf(base64) {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return bytes;
}

function packedText(name) {
  const inline = byId(`piece-${name}`);
  if (inline) return inline.textContent;
  return new Promise((resolve, reject) => {
    const script = element("script", { src: `piece-${name}.js` });
    script.onload = () => resolve(document.head.removeChild(script).packed);
    script.onerror = () => reject(new Error(`piece-${name}.js is not beside this page. Try reloading it.`));
    document.head.append(script);
  });
}

/** A piece, after `prepare`, which runs once. */
async function unpack(name, prepare = (content) => content, key = name) {
  if (!unpacked.has(key)) {
    const bytes = bytesOf(await packedText(name));
    const stream = new Response(bytes).body.pipeThrough(new DecompressionStream("gzip"));
    unpacked.set(key, prepare(await new Response(stream).json()));
  }
  return unpacked.get(key);
}

/** One topic's part of a table. A row is its number. */
function openTable(topic, name) {
  const prepare = (piece) => {
    const stored = new Map(MENU.tables[name].columns.map((column, i) => [column.name, { ...column, ...piece[i] }]));
    const cell = (row, column) => stored.get(column)?.values[stored.get(column).codes[row]] ?? null;
    const rows = piece[0].codes.map((_, row) => row);
    const table = { ...MENU.tables[name], name, stored, cell, rows, partYears: topic.partYears };
    return { ...table, fields: fieldsOf(table) };
  };
  return unpack(topic.pieces[name], prepare, `${name} ${topic.pieces[name]}`);
}

/** The decimals of the step that a figure and its limits were rounded to. */
function placesOf(value, ...limits) {
  const stepped = [value, ...limits.filter((limit) => !new RegExp(MENU.besideNull).test(limit))];
  return Math.max(...stepped.map((figure) => digits(figure).split(".")[1]?.length ?? 0));
}

/** What a row says of a measure. A hidden value is null, as is one that the row lacks. */
function read(table, row, { column, lower, upper, decimals, isEstimate }) {
  const notes = table.stored.get("note"),
    codes = notes?.noteCodes[notes.codes[row]] ?? [];
  const [stored, low, high] = [column, lower, upper].map((name) => table.cell(row, name));
  // Where no reports were received, a count is neither zero nor hidden.
  const unreported = !Number(stored) && MENU.unreported.some((code) => codes.includes(code));
  const value = unreported ? null : stored;
  const estimate = table.estimates.find((e) => [e.column, e.lower, e.upper].includes(column));
  const isWithheld = codes.includes("withheld") || (codes.includes("hidden_count") && !estimate);
  const hidden = value === null && !unreported && (isWithheld || table.cell(row, "suppression") !== null);
  const isRounded = MENU.roundedNotes.some((code) => codes.includes(code));
  // Where counts are moved, an estimate without limits may be in steps with no note to say so.
  if (isRounded || (MENU.movesCounts && !estimate?.lower)) decimals = Math.min(decimals ?? 0, placesOf(value, low, high));
  const unreliable = value !== null && Boolean(isEstimate) && table.cell(row, "reliable") === "false";
  const hasLimits = value !== null && low !== null && high !== null;
  const absent = hidden ? HIDDEN : unreported ? NO_REPORTS : MISSING;
  return {
    row,
    hidden,
    unreliable,
    isRounded,
    value: value === null ? null : Number(value),
    limits: hasLimits ? [Number(low), Number(high)] : null,
    text: value === null ? absent : digits(value, decimals) + (unreliable ? UNRELIABLE : ""),
    interval: hasLimits ? `${digits(low, decimals)} to ${digits(high, decimals)}` : "",
    note: codes.includes("hidden") ? null : notes?.remarks[notes.codes[row]],
  };
}
