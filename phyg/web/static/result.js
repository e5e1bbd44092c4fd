// The result of the measurement on show.

import { $, make, tell, text, write, writeList } from "./common.js";
import { drawPanel, withSubscripts } from "./panels.js";
import { grid } from "./questions.js";
import { edit, item, itemUrl, onAnswer } from "./session.js";
import { explained } from "./symbols.js";

let panels = [];

onAnswer((answer) => {
  if (!answer.item || !("result" in answer)) return;
  const { result } = answer;
  [$("answer").hidden, $("no-result").hidden] = [!result, Boolean(result)];
  for (const part of document.querySelectorAll(".of-result")) part.hidden = !result;
  if (!result) return;
  showAnswers(result.answers);
  showBudget(result.budget);
  $("summary").replaceChildren(...result.summary.map(block));
  $("working").hidden = !result.working.length;
  $("working").lastChild.replaceChildren(...result.working.map(block));
  writeList($("warnings"), result.warnings);
  write($("command"), result.command);
  panels = result.panels;
  return drawPanels();
});

const say = (id, words) => $(id).replaceChildren(...explained(words));

/** Those of a measurement of g. A mean or a line has its `summary` instead. */
function showAnswers(answers) {
  $("tiles").hidden = !answers;
  $("textbook-tile").hidden = !answers?.textbook;
  for (const id of ["full", "textbook", "advice"]) write($(id), answers?.[id]);
  for (const id of ["full", "textbook"]) $(id).style.setProperty("--letters", $(id).textContent.length);
  for (const id of ["coverage", "verdict", "difference"]) say(id, answers?.[id]);
  $("facts").replaceChildren(...(answers?.facts ?? []).map((fact) => make("span", {}, ...explained(fact))));
  for (const name of ["full", "textbook"]) {
    const agreement = answers?.agreement[name];
    tell($(`${name}-agrees`), agreement?.words);
    $(`${name}-agrees`).dataset.agrees = agreement?.agrees;
  }
  $("advice").hidden = !answers?.advice;
  for (const id of ["assumed", "impossible"]) tell($(id), answers?.[id]);
}

function showBudget(budget) {
  $("budgeting").hidden = !budget;
  if (!budget) return;
  const rows = (terms) => withShares(table({ ...budget.table, rows: terms.map((term) => term.cells) }), terms);
  $("budget").replaceChildren(rows(budget.large));
  $("small-terms").hidden = !budget.small.length;
  write($("small-terms").firstChild, budget.small_words);
  $("small-terms").lastChild.replaceChildren(rows(budget.small));
  say("totals", budget.totals);
}

function withShares(element, terms) {
  element.querySelectorAll("tbody tr").forEach((row, i) => row.style.setProperty("--share", `${100 * terms[i].share}%`));
  element.classList.add("shares");
  return element;
}

function table({ headers, rows, labels }) {
  const isFile = headers[0] === text.file;
  const cell = (tag) => (words, i) => make(tag, { className: i < labels ? "words" : "" }, ...(tag === "td" && isFile && !i ? [words] : explained(words)));
  const row = (tag) => (cells) => make("tr", {}, ...cells.map(cell(tag)));
  return make("div", { className: "figures", tabIndex: 0 }, make("table", {}, make("thead", {}, row("th")(headers)), make("tbody", {}, ...rows.map(row("td")))));
}

function block(one) {
  if (one.rows) return table(one);
  const glosses = one.glosses.length ? [" ", make("span", { className: "small" }, one.glosses.join("; "))] : [];
  return make("p", { className: one.tone }, ...(one.tone === "note" ? [one.text] : withSubscripts(one.text)), ...glosses);
}

// Plots

function chooseWindow(start, end) {
  const [from, to] = [start, end].map((time) => time?.toFixed(2) ?? "");
  edit({ start: from, end: to, keep_all: "" });
}

function newFigure() {
  const caption = make("figcaption", {}, make("span"), make("a", { className: "small" }, "PNG"));
  const whole = make("button", { type: "button", onclick: () => chooseWindow() }, text.whole);
  return make("figure", {}, caption, make("div", { className: "chart" }), make("p", { className: "small" }), whole);
}

/** A figure that is there stays, since plotly is much quicker to change a plot than to make one. */
function drawInto(element, shown) {
  const present = new Map([...element.children].map((figure) => [figure.dataset.panel, figure]));
  const figures = shown.map((panel) => present.get(panel.name) ?? newFigure());
  for (const figure of present.values()) if (!figures.includes(figure)) window.Plotly?.purge(figure.querySelector(".chart"));
  if (figures.some((figure, i) => figure !== element.children[i]) || figures.length !== present.size) element.replaceChildren(...figures);
  return shown.map((panel, i) => {
    const [title, link, chart, hint, whole] = ["span", "a", ".chart", "p.small", ":scope > button"].map((part) => figures[i].querySelector(part));
    const canTap = Boolean(item.grid) && panel.marks.some((mark) => mark.cells?.length);
    figures[i].dataset.panel = panel.name;
    title.replaceChildren(...withSubscripts(panel.title));
    [link.href, link.download] = [`${itemUrl()}/figure.png?panel=${panel.name}`, `${panel.name}.png`];
    tell(hint, panel.window ? text.drag : canTap && text.tap_point);
    whole.hidden = !(panel.window && (item.options.start || item.options.end));
    const onPoint = (cells) => canTap && grid.toggle(cells.map(([, line, column]) => [line, column]));
    return drawPanel(chart, panel, { onPoint, onWindow: chooseWindow });
  });
}

/** The first plot is in the open, and so is one that is dragged on. The others are drawn when they are unfolded. */
function drawPanels() {
  const isMain = (panel, i) => !i || panel.window;
  const others = panels.filter((panel, i) => !isMain(panel, i));
  $("more-panels").hidden = !others.length;
  return Promise.all([...drawInto($("main-panels"), panels.filter(isMain)), ...drawInto($("more-panels").lastChild, $("more-panels").open ? others : [])]);
}

$("more-panels").ontoggle = drawPanels;
addEventListener("resize", () => item && drawPanels());
