// The rows on show as CSV, in the export's own form, and the chart as a picture that explains itself.
"use strict";

const FORMULA = new RegExp(MENU.formula, "u");

function save(blob, title, extension) {
  const name = shortened(title.toLowerCase().replace(/[^\p{L}\p{N}]+/gu, "-"), 100);
  const link = element("a", { href: URL.createObjectURL(blob), download: `${name}.${extension}` });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

function csvField(value, kind) {
  if (value === null) return "";
  const text = kind === "text" && FORMULA.test(value) ? `'${value}` : value;
  return /^$|[",\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

function saveCsv({ table, rows, caption }) {
  const header = table.columns.map(({ name }) => csvField(name, "text"));
  const lines = rows.map((row) => table.columns.map(({ name, kind }) => csvField(table.cell(row, name), kind)));
  save(
    new Blob(
      [header, ...lines].map((fields) => `${fields.join(",")}\n`),
      { type: "text/csv" },
    ),
    caption.title,
    "csv",
  );
}

function saveImage({ caption, legend, notes, method }) {
  const plot = plotCanvas(),
    { clientWidth: width, clientHeight: height } = byId("chart"),
    margin = 20,
    scale = plot.width / width;
  const canvas = document.createElement("canvas"),
    pen = canvas.getContext("2d");
  const words = (text, colour) => text.split(/(?<= )/).map((word) => [word, colour]);
  let y;
  const write = (runs, size, weight = 400) => {
    pen.font = `${weight} ${size}px ${FONT}`;
    let x = 0;
    y += size * 1.5;
    for (const [text, colour] of runs) {
      const length = pen.measureText(text).width;
      if (x && x + length > width) [x, y] = [0, y + size * 1.3];
      pen.fillStyle = colour;
      pen.fillText(text, margin + x, y, width);
      x += length;
    }
  };
  const compose = () => {
    y = margin / 2;
    write(words(caption.title, INK), 19, 600);
    write(words(caption.subtitle, MUTED), 14);
    write(
      legend.flatMap(({ symbol, colour, text }) => [
        [symbol ? `${symbol} ` : "", colour ?? MUTED],
        [`${text}    `, INK],
      ]),
      13,
    );
    pen.drawImage(plot, margin, y + 10, width, height);
    y += height + 10;
    const byline = joined([MENU.title, MENU.byline], " · ");
    for (const text of [...notes, method, MENU.protection, byline]) write(words(text, MUTED), 12);
  };
  compose(); // only to find the height
  [canvas.width, canvas.height] = [(width + 2 * margin) * scale, (y + margin) * scale];
  pen.fillStyle = "white";
  pen.fillRect(0, 0, canvas.width, canvas.height);
  pen.scale(scale, scale);
  compose();
  canvas.toBlob((blob) => save(blob, caption.title, "png"));
}
