// Draws a panel that the server describes as data (phyg/report/panels.py).
import { make } from "./common.js";
import { INK, SKY, axis, draw, literal, logTicks, rem } from "./plot.js";

const SUBSCRIPT = /(?<![\p{L}\d_])(\p{L})_(eff|eq|[ABc])(?![\p{L}\d_])/gu;
const typeset = (words) => literal(words).replace(SUBSCRIPT, "$1<sub>$2</sub>");
export const withSubscripts = (words) => words.split(SUBSCRIPT).map((part, i) => (i % 3 === 2 ? make("sub", {}, part) : part));
const CROWD = 300; // points; more are drawn small, and say nothing when touched
const faint = (colour) => `${colour}40`;
const stroke = ({ colour, dashed }) => ({ color: colour, width: 1.8, dash: dashed ? "dash" : "solid" });
const bars = (array, color) => array && { array, color, thickness: 1.5, width: 3 };

/** For each kind of mark, plotly's traces. */
const TRACES = {
  Points({ x, y, colour, symbol, u, u_x, cells }) {
    const size = x.length > CROWD ? 3 : ["dot", "x"].includes(symbol) && !cells.length ? 5 : 9;
    const marker = { color: colour, size, symbol: symbol === "dot" ? "circle" : symbol };
    const hover = x.length > CROWD ? { hoverinfo: "none" } : { hovertemplate: "%{x:.5~r}; %{y:.5~r}<extra></extra>" };
    return x.length ? [{ x, y, mode: "markers", marker, customdata: cells, error_y: bars(u, colour), error_x: bars(u_x, colour), ...hover }] : [];
  },
  Curve: (mark) => [{ x: mark.x, y: mark.y, mode: "lines", line: stroke(mark), hoverinfo: "skip" }],
  Band: ({ x, low, high, colour }) => [
    { x: [...x, ...[...x].reverse()], y: [...low, ...[...high].reverse()], mode: "none", fill: "toself", fillcolor: faint(colour), hoverinfo: "skip" },
  ],
  Histogram: ({ counts, edges }) => [
    { type: "bar", x: counts.map((_, i) => (edges[i] + edges[i + 1]) / 2), y: counts, width: edges[1] - edges[0], marker: { color: SKY }, hovertemplate: "%{x:.6~r}: %{y}<extra></extra>" },
  ],
  Bars: ({ rows, sizes, texts, colour }) => [
    { type: "bar", orientation: "h", x: sizes, y: rows, text: texts, textposition: "outside", cliponaxis: false, marker: { color: colour }, hoverinfo: "skip" },
  ],
};

/** And the marks that plotly has as shapes. */
const SHAPES = {
  Rule({ axis: along, value, ...style }) {
    const across = along === "x" ? "y" : "x";
    return [{ type: "line", [`${along}0`]: value, [`${along}1`]: value, [`${across}ref`]: "paper", [`${across}0`]: 0, [`${across}1`]: 1, line: stroke(style) }];
  },
  Stretches: ({ spans, colour, captions }) =>
    spans.map(([x0, x1], i) => ({
      ...{ type: "rect", x0, x1, yref: "paper", y0: 0, y1: 1, fillcolor: faint(colour), line: { width: 0 }, layer: "below" },
      label: { text: literal(captions[i] ?? ""), textposition: "bottom center", font: { color: INK } },
    })),
};

const SIGNS = { "circle-open": "○", square: "■", x: "✕", "triangle-up": "▲", "triangle-down": "▼" };

/** It is text above the plot, which wraps. On a phone, plotly's own would take a line for each mark. */
function showLegend(element, marks) {
  const named = new Map(marks.filter((mark) => mark.label && (mark.x ?? mark.spans)?.length !== 0).map((mark) => [mark.label, mark]));
  const entry = ({ kind, label, symbol, dashed, colour = SKY }) => {
    const isLine = ["Curve", "Rule"].includes(kind);
    const sign = make("i", { ariaHidden: "true" }, kind === "Points" ? (SIGNS[symbol] ?? "●") : isLine ? (dashed ? "╍" : "━") : "■");
    sign.style.color = ["Band", "Stretches"].includes(kind) ? faint(colour) : colour;
    return make("span", {}, sign, ...withSubscripts(label));
  };
  if (!element.previousElementSibling?.matches(".legend")) element.before(make("p", { className: "legend" }));
  element.previousElementSibling.replaceChildren(...[...named.values()].map(entry));
}

/**
 * Draw a panel into an element that has a height; its `title` is for the caller to show.
 * `onPoint` gets the [file, line, column] cells of a tapped point, and `onWindow` the times dragged over.
 */
export async function drawPanel(element, panel, { onPoint, onWindow } = {}) {
  const of = (makers) => panel.marks.flatMap((mark) => makers[mark.kind]?.(mark) ?? []);
  const traces = of(TRACES);
  const [narrow, choosing] = [element.clientWidth < 30 * rem(), Boolean(panel.window && onWindow)];
  const scale = (name, range) => {
    if (!panel.log.includes(name)) return { range, nticks: narrow ? 5 : 8, exponentformat: "power" };
    const values = range ?? traces.flatMap((trace) => trace[name]);
    return { type: "log", range: range?.map(Math.log10), ...logTicks(Math.min(...values), Math.max(...values), !range && name === "y") };
  };
  const rows = { tickvals: panel.rows.map((_, i) => i), ticktext: panel.rows.map(literal), range: [panel.rows.length - 0.5, -0.5], showgrid: false, fixedrange: true };
  const counted = panel.counted && panel.x_range[1] - panel.x_range[0] < 8 && { dtick: 1 };
  showLegend(element, panel.marks);
  await draw(element, traces, {
    xaxis: axis(typeset(panel.x_label), { ...scale("x", panel.x_range), ...counted, ...(choosing && { fixedrange: false }), tickangle: 0 }),
    yaxis: axis(typeset(panel.y_label), panel.rows.length ? rows : scale("y", panel.y_range)),
    shapes: of(SHAPES),
    showlegend: false,
    ...(choosing && { dragmode: "select", selectdirection: "h", selections: [] }),
  });
  for (const name of ["plotly_click", "plotly_selected"]) element.removeAllListeners?.(name);
  element.on?.("plotly_click", ({ points: [point] }) => point.customdata?.length && onPoint?.(point.customdata));
  element.on?.("plotly_selected", (event) => event?.range && onWindow?.(...event.range.x));
}
