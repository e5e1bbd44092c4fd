// What all charts share. They are drawn by plotly, which is large, so it is fetched when first needed.

import { settings, text } from "./common.js";

export const [BLUE, SKY, GREEN, ORANGE, RED] = ["#0072B2", "#56B4E9", "#009E73", "#E69F00", "#D55E00"];
export const [INK, GREY, GRID] = ["#14212b", "#7b8893", "#e6ebef"];

let loading;
function plotly() {
  loading ??= new Promise((resolve, reject) => {
    const script = Object.assign(document.createElement("script"), { src: settings.plotly });
    script.onload = () => resolve(window.Plotly);
    script.onerror = () => {
      loading = undefined;
      reject(new Error(text.offline));
    };
    document.head.append(script);
  });
  return loading;
}

export const rem = () => parseFloat(getComputedStyle(document.documentElement).fontSize);

export function shorten(name, most) {
  const letters = [...name];
  return letters.length > most ? [...letters.slice(0, most - 4), "…", ...letters.slice(-3)].join("") : name;
}

/** plotly reads a little HTML in its labels. */
export const literal = (words) => words.replace(/[&<>]/g, (c) => ({ "&": "&amp;", "<": "&lt;", ">": "&gt;" })[c]);

export const axis = (title, more) => ({
  title: { text: title, standoff: 0.4 * rem() },
  automargin: true,
  gridcolor: GRID,
  linecolor: GREY,
  zeroline: false,
  ticks: "outside",
  tickcolor: GREY,
  fixedrange: matchMedia("(pointer: coarse)").matches, // a finger should scroll the page
  ...more,
});

const drawn = new WeakMap();

/** Redraw only what has changed. A zoom lasts until `layout.uirevision` changes. */
export async function draw(element, traces, layout) {
  const Plotly = await plotly();
  const [width, height] = [element.clientWidth, element.clientHeight];
  const signature = JSON.stringify([traces, layout, width, height]);
  if (!width || drawn.get(element) === signature || element._dragging) return;
  drawn.set(element, signature);
  const common = {
    width,
    height,
    font: { family: getComputedStyle(element).fontFamily, size: 0.85 * rem(), color: INK },
    separators: `${settings.decimalMark}\u202f`,
    margin: { l: 10, r: 1.5 * rem(), t: 10, b: 10 },
    legend: { orientation: "h", x: 0, y: 1, yanchor: "bottom" },
    hovermode: "closest",
    hoverlabel: { font: { size: rem() } },
  };
  await Plotly.react(element, traces, { ...common, ...layout }, { displayModeBar: false, showTips: false });
}

/** Ticks that all have the same number of decimals, also after a zoom. */
export function evenTicks(low, high, nticks) {
  return { range: [low, high], nticks, tickformatstops: evenDecimals(), tickangle: 0 };
}

export function evenDecimals() {
  const dtickrange = (decimals) => [0.9 * 10 ** -decimals, 9 * 10 ** -decimals];
  return [1, 2, 3, 4, 5, 6].map((d) => ({ dtickrange: dtickrange(d), value: `.${d}f` }));
}

/** Ticks at 1, 2 and 5 times a power of ten, or at the powers alone, written out in full. */
export function logTicks(low, high, dense) {
  const tickvals = [];
  for (let power = Math.floor(Math.log10(low)); power <= Math.log10(high) + 1; power++) {
    tickvals.push(...(dense ? [1, 2, 5] : [1]).map((digit) => Number(`${digit}e${power}`)));
  }
  const written = (v) => v.toFixed(Math.max(0, -Math.floor(Math.log10(v) + 1e-9)));
  return { tickvals, ticktext: tickvals.map((v) => written(v).replace(".", settings.decimalMark)) };
}
