// Fills templates/phone.html.

import { drawFalling, drawHistogram } from "./charts.js";
import { $, showDrawing, tell, write, writeList } from "./common.js";
import { BLUE, GREEN, ORANGE, axis, draw } from "./plot.js";

/** The last seconds of what the phone reads, on each of its axes. */
function drawTrace(element, { time, axes, label, seconds }) {
  const line = (y, i) => ({ x: time, y, name: "xyz"[i], mode: "lines", line: { color: [BLUE, ORANGE, GREEN][i], width: 2 }, hoverinfo: "skip" });
  const end = Math.max(time.at(-1), time[0] + seconds);
  return draw(element, axes.map(line), {
    xaxis: axis("t (s)", { range: [end - seconds, end], fixedrange: true }),
    yaxis: axis(label, { fixedrange: true }),
    showlegend: axes.length > 1,
  });
}

export async function showPhone(phone) {
  const { result, step } = phone;
  write($("phone-name"), phone.name);
  write($("phone-state"), phone.status);
  $("phone-state").dataset.state = phone.state;
  tell($("phone-message"), phone.message);
  $("phone-message").classList.toggle("refused", phone.refused);
  $("phone-step").hidden = !step;
  if (step) {
    showDrawing($("phone-step"), step.drawing);
    write($("phone-instruction"), step.instruction);
    [$("phone-progress").hidden, $("phone-progress").value] = [step.progress === null, step.progress ?? 0];
  }
  $("phone-trace").hidden = !phone.trace;
  $("phone-result").hidden = !result;
  // The next instruction must not wait for plotly to load. If it cannot, the page's next request says so.
  if (phone.trace) drawTrace($("phone-trace"), phone.trace).catch(() => {});
  if (result) await showResult(result, phone.name);
}

async function showResult(result, name) {
  for (const part of ["full", "coverage", "second", "basic", "facts", "words"]) write($(`phone-${part}`), result[part]);
  $("phone-second").parentElement.hidden = !result.second;
  writeList($("phone-warnings"), result.warnings);
  $("phone-charts").hidden = !result.histogram;
  if (!result.histogram) return;
  await drawHistogram($("histogram"), result, name);
  await drawFalling($("falling"), result, name);
}
