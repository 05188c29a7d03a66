// The chart of one level's groups in order, with their limits, against the total.
"use strict";

const MOST_NAMED = 60;

function rankingChart(selection, allLines, width) {
  const { measure, series, level, free } = selection;
  // A total is a yardstick for a rate or a ratio, but not for a count, which it would dwarf.
  const total = measure.lower && allLines.find(({ option }) => !option.path.length);
  const groups = allLines.filter(({ option }) => option.path.length && !option.isUnknown);
  const isNamed = groups.length <= MOST_NAMED,
    isPicked = ({ option }) => option.path.length > 0 && free.picked.includes(option);
  const lines = total && isNamed ? [total, ...groups] : groups;
  const readings = [...groups.flatMap((line) => line.readings), ...(total ? total.readings : [])];
  const neutral = neutralValues(measure),
    [left, right] = valueRange(readings, measure.lower ? neutral : [0]);
  const margin = isNamed ? 0.6 : lines.length / 50,
    down = [lines.length - 1 + margin, -margin];

  const [bars, points, gaps] = [[], [], []];
  lines.forEach(({ option, readings }, place) =>
    readings.forEach((reading, s) => {
      const y = place + ((s + 0.5) / series.length - 0.5) * 0.7,
        { colour } = STYLES[s];
      if (reading.limits) bars.push({ xs: reading.limits, ys: [y, y], line_color: colour });
      if (reading.value !== null)
        points.push(pointOf(reading.value, y, reading, STYLES[s], [option.name, series[s].name], isNamed ? 8 : 4));
      else if (isNamed) gaps.push({ y, text: reading.hidden ? `${HIDDEN} hidden` : "no value", text_color: colour });
    }),
  );
  const references = (total ? total.readings : []).flatMap(({ value }, s) =>
    value === null ? [] : [{ xs: [value, value], ys: down, line_color: STYLES[s].colour }],
  );
  const ticks = lines.flatMap((line, place) =>
    isNamed || isPicked(line) ? [[place, shortened(line.option.name, Math.floor(width / 22))]] : [],
  );
  const marked = lines.flatMap((line, place) => (isPicked(line) ? [{ top: place - 0.5, bottom: place + 0.5 }] : []));
  const unranked = groups.filter(({ readings }) => readings[0].value === null).length,
    name = spoken(level.key);
  return {
    height: isNamed ? 50 + lines.length * (14 + 13 * series.length) : 520,
    x: { range: [left, right], hasGrid: true },
    y: { range: down, ticks },
    layers: [
      layer("Quad", marked, { left, right, fill_color: "#fdf0c8", line_color: isNamed ? null : "#e69f00" }),
      layer(
        "MultiLine",
        neutral.map((x) => ({ xs: [x, x], ys: down })),
        { line_color: MUTED },
      ),
      layer("MultiLine", references, { line_dash: [4, 3] }),
      layer("MultiLine", bars, { line_alpha: isNamed ? 0.45 : 0.25, line_width: isNamed ? 3 : 1 }),
      layer("Text", gaps, {
        x: left,
        x_offset: 6,
        text_baseline: "middle",
        text_font_size: "13px",
        text_font_style: "italic",
      }),
      layer("Scatter", points, { line_width: 1.25 }),
    ],
    legend: [...legendOf(selection, readings, "━"), references.length > 0 && { symbol: "╎", text: TOTAL }],
    remarks: [
      series.length > 1 && `In the order of ${series[0].name}.`,
      measure.lower && "Where intervals overlap, the order may be down to chance.",
      references.length > 0 &&
        readings.some(({ isRounded }) => isRounded) &&
        "Rounding can move a limit across the dashed line, but never a ratio's limit across 1: see Rate ratios.",
      unranked > 0 &&
        `${digits(unranked)} of the ${digits(groups.length)} have no published value. They come last, but could belong anywhere in the order.`,
      total &&
        allLines.some(({ option }) => option.isUnknown) &&
        `“${TOTAL}” includes any of unknown ${name}, so a rate for it can be higher than the groups' own.`,
      !isNamed && `The table names every ${name}. Tick one to mark it here.`,
    ],
  };
}
