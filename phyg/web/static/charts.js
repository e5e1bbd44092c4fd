// The charts of a class and of a live phone.
import { text } from "./common.js";
import { BLUE, GREEN, GREY, INK, ORANGE, RED, SKY, axis, draw, evenDecimals, evenTicks, literal, logTicks, rem, shorten } from "./plot.js";

export function drawHistogram(element, { histogram: { centres, counts, width }, mean, s, n }, key) {
  const z = Array.from({ length: 81 }, (_, i) => (i - 40) / 10);
  const peak = (n * width) / (s * Math.sqrt(2 * Math.PI));
  const range = [Math.min(centres[0], mean - 4 * s) - width, Math.max(centres.at(-1), mean + 4 * s) + width];
  const bars = { type: "bar", x: centres, y: counts, width, name: text.readings, marker: { color: SKY } };
  const normal = {
    x: z.map((t) => mean + s * t),
    y: z.map((t) => peak * Math.exp((-t * t) / 2)),
    mode: "lines",
    name: text.normal,
    line: { color: INK, width: 2 },
    hoverinfo: "skip",
  };
  bars.hovertemplate = "%{x:.4f} m/s²: %{y}<extra></extra>";
  return draw(element, s > 0 ? [bars, normal] : [bars], {
    xaxis: axis("|a| (m/s²)", { showgrid: false, ...evenTicks(...range, 11), tickangle: element.clientWidth < 30 * rem() ? -45 : 0 }),
    yaxis: axis(text.per_bin, { nticks: 10, rangemode: "tozero", tickformat: "d" }),
    showlegend: true,
    uirevision: key,
  });
}

export function drawFalling(element, { falling: { sizes, u_a }, s, u_full }, key) {
  const ends = [sizes[0], sizes.at(-1)];
  const line = (name, y, style) => ({ x: ends, y, name, mode: "lines", line: style, hoverinfo: "skip" });
  const decades = Math.log10(ends[1] / ends[0]);
  const measured = {
    x: sizes,
    y: u_a,
    name: "u<sub>A</sub>",
    mode: "markers",
    marker: { color: BLUE, size: 0.4 * rem() },
    hovertemplate: "N = %{x:d}: %{y:.2r} m/s²<extra></extra>",
  };
  const traces = [
    measured,
    line("s/√N", ends.map((n) => s / Math.sqrt(n)), { color: INK, width: 1.5 }),
    line(text.u_full, [u_full, u_full], { color: RED, width: 2.5, dash: "dash" }),
  ];
  const dense = decades < 2.2 || element.clientWidth > 30 * rem();
  return draw(element, traces, {
    xaxis: axis("N", { type: "log", ...logTicks(ends[0], ends[1], dense) }),
    yaxis: axis("u (m/s²)", { type: "log", ...logTicks(1e-8, 10, element.clientHeight > 18 * rem() && u_full < 1500 * u_a.at(-1)) }),
    uirevision: key,
  });
}

/** A few intervals, each a row with a `name`, against local g if that is known. */
export function drawIntervals(element, rows, g, title, grow = 1) {
  const font = { size: 0.85 * grow * rem() };
  const ends = [...rows.flatMap((r) => [r.value - r.U, r.value + r.U]), ...(g ? [g] : [])];
  const room = (Math.max(...ends) - Math.min(...ends)) / 12;
  const intervals = {
    x: rows.map((r) => Number(r.value.toFixed(4))),
    y: rows.map((_, y) => y),
    hovertext: rows.map((r) => r.text),
    hoverinfo: "text",
    mode: "markers",
    showlegend: false,
    marker: { color: BLUE, size: 0.7 * grow * rem() },
    error_x: { array: rows.map((r) => Number(r.U.toPrecision(2))), color: BLUE, thickness: 2.5 * grow, width: 5 * grow },
  };
  const local = { name: text.local_g_line, x: [g, g], y: [-1, rows.length], mode: "lines", line: { color: GREEN, width: 3 }, hoverinfo: "skip" };
  const range = [Math.min(...ends) - room, Math.max(...ends) + room].map((end) => Number(end.toFixed(3)));
  return draw(element, g ? [local, intervals] : [intervals], {
    xaxis: axis("", { ...evenTicks(...range, element.clientWidth < 30 * rem() ? 4 : 9), tickfont: font, title: { text: title, font, standoff: 6 } }),
    yaxis: axis("", {
      range: [rows.length - 0.4, -0.6],
      tickvals: rows.map((_, y) => y),
      ticktext: rows.map((r) => [r.name, r.below].filter(Boolean).map(literal).join("<br>")),
      tickfont: font,
      fixedrange: true,
    }),
    legend: { orientation: "h", x: 0, y: 1, yanchor: "bottom", font },
    showlegend: Boolean(g),
  });
}

/** A bar for each phone. */
export function drawBars(element, board) {
  const phones = board.entries.filter((entry) => entry.points?.length);
  const font = { size: (phones.length > 20 ? 0.85 : 1.15) * rem() };
  const bars = {
    type: "bar",
    x: phones.map((_, x) => x),
    y: phones.map((entry) => Number(entry.points[0][1].toFixed(3))),
    customdata: phones.map((entry) => entry.id),
    hovertext: phones.map((entry) => `${literal(entry.name)}<br>${entry.figure}`),
    hoverinfo: "text",
    width: 0.7,
    marker: { color: phones.map((entry) => (entry.aside ? RED : ORANGE)) },
  };
  const names = { tickvals: bars.x, ticktext: phones.map((entry) => literal(shorten(entry.name, 16))), tickfont: font };
  const half = Math.max(phones.length, 4) / 2;
  const middle = (phones.length - 1) / 2;
  return draw(element, [bars], {
    xaxis: axis("", { ...names, tickangle: phones.length > 5 ? -90 : 0, showgrid: false, range: [middle - half, middle + half] }),
    yaxis: axis("", { zeroline: true, tickformatstops: evenDecimals(), tickfont: font, title: { text: board.chart.y, font: { size: 1.15 * rem() } } }),
    showlegend: false,
  });
}

/** The points of all groups, and the line through those that count, with its slope. */
export function drawLine(element, { entries, chart }) {
  const font = { size: 1.15 * rem() };
  const points = entries.flatMap((entry) => (entry.points ?? []).map(([x, y]) => ({ ...entry, x, y })));
  const end = 1.1 * Math.max(...points.map((point) => point.x));
  const marked = (chosen, name, color, symbol) => ({
    x: chosen.map((point) => point.x),
    y: chosen.map((point) => Number(point.y.toFixed(3))),
    customdata: chosen.map((point) => point.id),
    hovertext: chosen.map((point) => `${literal(point.name)}<br>${point.full.text}`),
    hoverinfo: "text",
    name,
    mode: "markers",
    marker: { color, symbol, size: 0.8 * rem() },
  });
  const aside = points.filter((point) => point.aside);
  const traces = [{ ...marked(points.filter((point) => point.counts), text.phone, BLUE, "circle"), showlegend: false }, marked(aside, text.aside, RED, "x")];
  const annotations = [];
  if (chart.line) {
    const y = [0, end].map((x) => Number((chart.line.intercept + chart.line.slope * x).toFixed(3)));
    traces.unshift({ x: [0, end], y, mode: "lines", line: { color: INK, width: 2 }, hoverinfo: "skip", showlegend: false });
    const [slope, ...more] = chart.line.words.map(literal);
    const place = { xref: "paper", yref: "paper", x: 0.02, y: 0.98, align: "left", showarrow: false };
    annotations.push({ text: [`<b>${slope}</b>`, ...more].join("<br>"), font: { size: Math.min(1.5 * rem(), element.clientWidth / 28) }, ...place });
  }
  const titled = (words) => axis("", { rangemode: "nonnegative", tickformatstops: evenDecimals(), tickfont: font, title: { text: words, font } });
  const legend = { x: 0.98, y: 0.02, xanchor: "right", yanchor: "bottom", font };
  return draw(element, traces, { xaxis: titled(chart.x), yaxis: titled(chart.y), annotations, legend, showlegend: aside.length > 0 });
}

/** A row for each phone, and one for the class. Both budgets share one scale, to be compared. */
export function drawForest(element, board, budget) {
  const phones = board.entries.filter((entry) => entry.full);
  const together = board[budget].together;
  const gap = 1 + phones.length / 30; // rows above and below the class's own
  const last = phones.length - 0.6 + gap;
  const row = (element.clientHeight - 6 * rem()) / (phones.length + 2 * gap);
  const narrow = element.clientWidth < 40 * rem();
  const size = Math.max(6, Math.min(0.85 * row, (narrow ? 0.65 : 1.1) * rem()));
  const thickness = Math.max(2, size / 5);

  // Rounded, so that the chart is not redrawn for changes too small to see.
  const points = (name, color, symbol, rows, grow = 1) => ({
    name,
    x: rows.map((r) => Number(r.value.toFixed(budget === "full" ? 3 : 4))),
    y: rows.map((r) => r.y),
    customdata: rows.map((r) => r.id),
    hovertext: rows.map((r) => `${literal(r.name)}<br>${r.text}`),
    hoverinfo: "text",
    mode: "markers",
    marker: { color, symbol, size: grow * size },
    error_x: { array: rows.map((r) => Number(r.U.toPrecision(2))), color, thickness: grow * thickness, width: size / 3 },
  });
  const rows = phones.map((entry, y) => ({ ...entry[budget], ...entry, y }));

  // A result that does not count must not squeeze the others. Beyond the scale, it is an arrow at the edge.
  const scaled = phones.some((entry) => entry.counts) ? phones.filter((entry) => entry.counts) : phones;
  const ends = [...scaled.flatMap(({ full }) => [full.value - full.U, full.value + full.U]), ...(board.reference ? [board.reference.value] : [])];
  const range = [Math.floor(Math.min(...ends) * 20 - 0.2) / 20, Math.ceil(Math.max(...ends) * 20 + 0.2) / 20];
  const inset = (range[1] - range[0]) / 50;
  const within = (r) => Math.min(Math.max(r.value, range[0] + inset), range[1] - inset);
  const aside = rows.filter((r) => r.aside);
  const arrows = aside.map((r) => ["triangle-left", "x", "triangle-right"][Math.sign(r.value - within(r)) + 1]);
  const traces = [
    { ...points(text.phone, BLUE, "circle", rows.filter((r) => r.counts && !r.outlier)), showlegend: false },
    points(text.outlier, ORANGE, "square", rows.filter((r) => r.counts && r.outlier)),
    points(text.copy, GREY, "x", rows.filter((r) => r.copy)),
    {
      ...points(text.aside, RED, arrows, aside.map((r) => ({ ...r, value: within(r) })), 1.3),
      error_x: { visible: false },
      mode: "markers+text",
      text: aside.map((r) => r.text),
      textposition: aside.map((r) => (r.value > (range[0] + range[1]) / 2 ? "middle left" : "middle right")),
      textfont: { color: RED, size: Math.max(size, 0.8 * rem()) },
    },
  ];
  const shapes = [];
  if (together) {
    const color = budget === "full" ? INK : ORANGE;
    const name = text.class;
    traces.push({ ...points(name, color, "diamond", [{ ...together, name, y: last }], phones.length > 20 ? 2 : 1.5), showlegend: false });
    const [x0, x1] = [-1, 1].map((sign) => Number((together.value + sign * together.U).toFixed(3)));
    shapes.push({ type: "rect", x0, x1, y0: 0, y1: 1, yref: "paper", fillcolor: "#0072B222", line: { width: 0 }, layer: "below" });
  }
  if (board.reference) {
    const g = board.reference.value;
    traces.unshift({ name: text.local_g_line, x: [g, g], y: [-1, last + gap], mode: "lines", line: { color: GREEN, width: 3.5 }, hoverinfo: "skip" });
  }
  const font = { size: (narrow ? 0.72 : 1.15) * rem() };

  // In a full class the names take turns on the left and the right, and can be twice as large.
  const sides = !narrow && row < 1.15 * rem() ? 2 : 1;
  const names = (side) => {
    const own = rows.filter((r) => r.y % sides === side);
    return axis("", {
      range: [last + 0.9 * gap, -0.9],
      tickvals: [...own.map((r) => r.y), last],
      ticktext: [...own.map((r) => literal(shorten(r.name, narrow ? 12 : 18))), side ? "" : `<b>${text.class}</b>`],
      tickfont: { size: Math.max(9, Math.min(0.75 * sides * row, narrow ? font.size : 1.4 * rem())) },
      fixedrange: true,
      ticklabelstandoff: 3,
      ...(side ? { overlaying: "y", side: "right", showgrid: false } : {}),
    });
  };
  if (sides > 1) traces.push({ x: [null], y: [0], yaxis: "y2", showlegend: false });
  return draw(element, traces.filter((trace) => trace.x.length), {
    xaxis: axis("", { ...evenTicks(...range, narrow ? 7 : 11), tickfont: font, title: { text: board.axis, font, standoff: 6 } }),
    yaxis: names(0),
    ...(sides > 1 ? { yaxis2: names(1) } : {}),
    legend: { orientation: "h", x: 0, y: 1, yanchor: "bottom", font: { size: 0.85 * font.size }, itemclick: false, itemdoubleclick: false },
    showlegend: !narrow,
    shapes,
    uirevision: "forest",
  });
}
