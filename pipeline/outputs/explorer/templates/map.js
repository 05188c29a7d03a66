// The map of one level's areas, with a panel for each series and one scale for all.
"use strict";

const SHADES = ["#c7e9b4", "#7fcdbb", "#41b6c4", "#2c7fb8", "#253494"]; // ColorBrewer's YlGnBu, safe for colour-blind readers
const HIDDEN_FILL = "#e6e6e6",
  MOST_LABELLED = 30;

/** Up to five classes that hold about the same number of areas. Equal values share a class. */
function classesOf(readings) {
  const values = readings
    .map(({ value }) => value)
    .filter((value) => value !== null)
    .sort((a, b) => a - b);
  const starts = values.length
    ? distinct(SHADES.map((_, i) => values[Math.floor((i * values.length) / SHADES.length)]))
    : [];
  return starts.map((low, i) => ({
    low,
    high: values.findLast((value) => value < (starts[i + 1] ?? Infinity)),
    shade: Math.round((i * (SHADES.length - 1)) / (starts.length - 1 || 1)),
  }));
}

/** Where each panel goes, in the outlines' units, so that the whole has the page's width and the shapes stay true. */
function panelsOf(outlines, count, width) {
  const rings = outlines.flatMap(({ polygons }) => polygons.map(([outer]) => outer));
  const [across, up] = [0, 1].map((axis) =>
    rings.reduce((most, ring) => ring[axis].reduce((a, b) => Math.max(a, b), most), 1),
  );
  const columns = width < 600 ? 1 : Math.min(count, across > 2 * up || count === 4 ? 2 : 3),
    rows = Math.ceil(count / columns);
  const pixel = Math.max(across / (width / columns - 16), up / 460),
    titleRoom = count > 1 ? 28 : 8;
  const [wide, tall] = [(width / columns) * pixel, up + (titleRoom + 8) * pixel];
  const panels = Array.from({ length: count }, (_, i) => {
    const [east, north] = [
      (i % columns) * wide + (wide - across) / 2,
      (rows - 1 - Math.floor(i / columns)) * tall + 8 * pixel,
    ];
    return { east, north, title: { x: east + across / 2, y: north + up + 14 * pixel } };
  });
  return {
    panels,
    height: Math.round((rows * tall) / pixel),
    x: { range: [0, columns * wide] },
    y: { range: [0, rows * tall] },
    size: across / pixel,
  };
}

async function mapChart({ measure, series, level, free }, allLines, width) {
  const outlines = await unpack(MENU.maps[level.key]),
    outlineOf = new Map(outlines.map((o) => [o.area, o]));
  const groups = allLines.filter(({ option }) => option.path.length && !option.isUnknown);
  const isDrawn = ({ option }) => outlineOf.has(option.path.at(-1)),
    lines = groups.filter(isDrawn);
  const readings = lines.flatMap((line) => line.readings),
    classes = classesOf(readings);
  const { panels, size, ...frame } = panelsOf(outlines, series.length, width);

  // Each pattern has its own layer: Bokeh would otherwise make one anew for every area.
  const [areas, hatched, marked, names] = [[], [], [], []],
    dotted = { white: [], [INK]: [] };
  const border = { line_color: MUTED, line_width: lines.length > 300 ? 0.2 : 0.7 },
    overlay = { ...border, fill_color: null };
  panels.forEach(({ east, north }, s) =>
    lines.forEach(({ option, readings: { [s]: reading } }) => {
      const { polygons, middle } = outlineOf.get(option.path.at(-1));
      const [xs, ys] = [east, north].map((shift, axis) =>
        polygons.map((rings) => rings.map((ring) => ring[axis].map((at) => at + shift))),
      );
      const shade = reading.value === null ? null : classes.findLast(({ low }) => low <= reading.value).shade;
      const ink = shade > 2 ? "white" : INK;
      areas.push({
        xs,
        ys,
        tip: tipOf([option.name, series[s].name], reading),
        fill_color: reading.hidden ? HIDDEN_FILL : (SHADES[shade] ?? "white"),
      });
      if (reading.hidden) hatched.push({ xs, ys });
      if (reading.unreliable) dotted[ink].push({ xs, ys });
      if (free.picked.includes(option)) marked.push({ xs, ys });
      if (lines.length <= MOST_LABELLED) {
        names.push({ x: middle[0] + east, y: middle[1] + north, text: shortened(option.name, 16), text_color: ink });
      }
    }),
  );
  const titles =
    series.length > 1 ? panels.map(({ title }, s) => ({ ...title, text: shortened(series[s].name, 44) })) : [];
  const centred = { text_align: "center", text_baseline: "middle" },
    absent = groups.filter((line) => !isDrawn(line));
  return {
    ...frame,
    isBare: true,
    layers: [
      layer("MultiPolygons", areas, border),
      layer("MultiPolygons", hatched, { ...overlay, hatch_pattern: "/", hatch_color: "#a9a9a9", hatch_scale: 12 }),
      ...Object.entries(dotted).map(([hatch_color, marks]) =>
        layer("MultiPolygons", marks, {
          ...overlay,
          hatch_pattern: ".",
          hatch_color,
          hatch_alpha: 0.35,
          hatch_scale: 6,
        }),
      ),
      layer("MultiPolygons", marked, { fill_color: null, line_color: "#d55e00", line_width: 3, line_join: "round" }),
      layer("Text", names, { ...centred, text_font_size: size < 400 ? "11px" : "14px" }),
      layer("Text", titles, { ...centred, text_color: INK, text_font_size: "15px", text_font_style: "bold" }),
    ],
    legend: [
      ...classes.map(({ low, high, shade }) => ({
        symbol: "██",
        colour: SHADES[shade],
        text: distinct([low, high])
          .map((end) => digits(end, measure.decimals))
          .join(" to "),
      })),
      readings.some(({ hidden }) => hidden) && { symbol: "▨", text: "Hidden" },
      readings.some(({ unreliable }) => unreliable) && { symbol: "∷", text: "Unreliable" },
      readings.some(({ text }) => [MISSING, NO_REPORTS].includes(text)) && { symbol: "□", text: "No value" },
    ],
    remarks: [
      classes.length > 1 &&
        "Each shade holds about the same number of areas, and the shades change with the selection.",
      measure.lower && "A difference in shade may be down to chance: the table has the intervals.",
      absent.length > 0 &&
        `In the table but not on the map: ${shortened(absent.map(({ option }) => option.name).join(", "), 200)}.`,
    ],
  };
}
