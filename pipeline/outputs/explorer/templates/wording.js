// Numbers and names as a reader expects them. Text enters the page only through `element`, so it is never markup.
"use strict";

const MENU = JSON.parse(document.getElementById("menu").textContent);
const TOTAL = "All",
  UNKNOWN = "Unknown";
const HIDDEN = "*",
  UNRELIABLE = "†",
  MISSING = "–",
  NO_REPORTS = "n/r";
const HEADINGS = new Map(
  Object.entries({
    ci_lower: "Lower limit",
    ci_upper: "Upper limit",
    se: "Standard error",
    smr: "SMR",
    apc: "Annual % change",
    aapc: "Average annual % change",
    rate_from: "First fitted rate",
    rate_to: "Last fitted rate",
    sii: "Slope index",
    rii: "Relative index",
    p_value: "P-value",
    person_years: "Person-years",
    n: "Number",
    measure: "Statistic",
    week_start: "Week starting",
  }),
);
const FORMATS = [0, 1, 2, 3].map(
  (fewest) => new Intl.NumberFormat("en", { minimumFractionDigits: fewest, maximumFractionDigits: 20 }),
);

const byId = (id) => document.getElementById(id);
const spoken = (column) => column.replaceAll("_", " ");
const capital = (text) => text.charAt(0).toUpperCase() + text.slice(1);
const joined = (parts, by) => parts.filter(Boolean).join(by);
const distinct = (items) => [...new Set(items)];
const printable = (label) => label.replace(new RegExp(MENU.unprintable, "g"), " ");
const heading = (column) => HEADINGS.get(column) ?? capital(spoken(column));
const shortened = (text, most) => ([...text].length > most ? `${[...text].slice(0, most - 1).join("")}…` : text);

/** With every digit that was released, and no rounding of its own. */
const digits = (value, decimals = 0) => FORMATS[decimals].format(Number(value) || 0).replace("-", "−");

/** Says what the topic counts, where that is not cases. */
function withNoun(text, topic) {
  return text.replace(/^Cases\b/, () => capital(topic.noun));
}

/** Whether the column's 2019 stands for 2019/20. A cohort keeps calendar years. */
const straddles = (table, column) => MENU.yearStarts && table.topic !== "outcome" && MENU.yearColumns.includes(column);

function labelName(table, column, value) {
  const isYear = straddles(table, column) && /^\d{4}$/.test(value);
  return isYear ? `${value}/${String(Number(value) + 1).slice(-2)}` : value;
}

function spanName(table, column, first, last) {
  return [first, last].map((end) => labelName(table, column, end)).join(straddles(table, column) ? " to " : "–");
}

function periodName(table, year, pooled) {
  const first = year - pooled + 1,
    isPart = table.partYears.some((part) => first <= part && part <= year);
  const name = pooled > 1 ? spanName(table, "year", first, year) : labelName(table, "year", year);
  return `${name}${isPart ? " (part)" : ""}`;
}

function element(tag, attributes, ...children) {
  const node = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  for (const child of children.flat()) if (child) node.append(child);
  return node;
}
