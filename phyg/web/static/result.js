// Shows a result in the app, and the ways to take it away.

import { drawHistogram, drawSeries } from "./charts.js";
import { $, ask, make, tell, text, write, writeList } from "./common.js";
import { explained } from "./symbols.js";

let showings = 0; // so that a slow reply for an earlier result is not shown

export async function showResult(result, item, url, onWindow) {
  const showing = ++showings;
  $("result").hidden = $("take").hidden = !result;
  if (!result) return;
  const say = (id, words) => $(id).replaceChildren(...explained(words));
  say("full", `g = ${result.full}`);
  for (const id of ["coverage", "facts", "totals"]) say(id, result[id]);
  for (const id of ["second", "basic", "advice", "command"]) write($(id), result[id]);
  $("second-tile").hidden = !result.second;
  tell($("impossible"), result.impossible);
  say("verdict", result.verdict ?? text.no_place);
  $("verdict").dataset.agrees = result.agrees;
  writeList($("warnings"), result.warnings);
  $("tables").replaceChildren(...result.tables.map(table));
  $("notes").replaceChildren(...result.notes.map((note) => make("p", {}, note)));
  showLinks(url, item);

  $("curves").hidden = !result.series;
  for (const id of ["panels", "each-panel"]) $(id).replaceChildren();
  if (result.series) {
    write($("series-caption"), result.series.timed ? text.series : text.untimed);
    await drawHistogram($("counts"), result, showing);
    await drawSeries($("series"), result.series, onWindow);
  }
  const { panels } = await ask(`${url}/panels`);
  if (showing !== showings) return;
  const picture = (panel) => `${url}/figure.png?panel=${panel}&showing=${showing}`;
  const named = (panel) => text[`panel_${panel}`] ?? panel;
  const link = (panel) => make("a", { className: "button", href: picture(panel), download: `${panel}.png` }, named(panel));
  $("each-panel").replaceChildren(...panels.map(link));
  if (!result.series) $("panels").replaceChildren(...panels.map((panel) => make("img", { src: picture(panel), alt: named(panel) })));
}

function table({ headers, rows, labels }) {
  const isFile = headers[0] === text.file;
  const cell = (tag) => (words, i) =>
    make(tag, { className: i < labels ? "words" : "" }, ...(tag === "td" && isFile && !i ? [words] : explained(words)));
  const row = (tag) => (cells) => make("tr", {}, ...cells.map(cell(tag)));
  return make("div", { tabIndex: 0 }, make("table", {}, make("thead", {}, row("th")(headers)), make("tbody", {}, ...rows.map(row("td")))));
}

function showLinks(url, item) {
  const byline = () => {
    const query = new URLSearchParams({ title: $("title").value, author: $("author").value });
    $("report").href = $("save-report").href = `${url}/report.html?${query}`;
  };
  $("title").oninput = $("author").oninput = byline;
  byline();
  [$("figure").href, $("json").href, $("data").href] = [`${url}/figure.png`, `${url}/result.json`, `${url}/data`];
  $("data").hidden = !item.one_file;
}

$("copy").onclick = () => navigator.clipboard.writeText($("command").textContent);
