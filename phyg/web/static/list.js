// The list of all measurements, and of those that were removed.

import { drawIntervals } from "./charts.js";
import { $, ask, make, text, write } from "./common.js";
import { afterwards, base, item, itemUrl, onAnswer, open, post } from "./session.js";

const NOTICE = 15000; // ms for which a removal offers its undo; the list offers it for ever
const small = (words) => make("span", { className: "small" }, words);
const restore = (id) => post(`${itemUrl(id)}/restore`);

function row({ id, name, method, headline, damaged }) {
  if (damaged) return make("li", { className: "message refused small" }, damaged);
  const words = [make("b", {}, `${id}. ${headline}`), small([method, name].filter(Boolean).join(" · "))];
  return make("li", {}, make("button", { onclick: () => open(id), ariaCurrent: String(id === item?.id), title: name }, ...words));
}

const removedRow = ({ id, name }) => make("li", {}, small(`${id}. ${name}`), make("button", { onclick: () => restore(id) }, text.restore));

let fading;
let drawOverview = () => {};

onAnswer(({ list, opened }) => {
  if (opened && item) $("just-removed").hidden = true;
  if (!list) return;
  const [kept, removed] = [false, true].map((wanted) => list.filter((one) => one.removed === wanted));
  $("sitting").hidden = !list.length;
  $("list").replaceChildren(...kept.toReversed().map(row));
  $("removed").hidden = !removed.length;
  $("removed-list").replaceChildren(...removed.map(removedRow));

  const latest = kept.filter((one) => one.full).slice(-8).toReversed(); // more would not be read at a glance
  $("overview").hidden = latest.length < 2;
  $("overview").style.setProperty("--rows", latest.length);
  const rows = latest.map(({ id, full }) => ({ name: `${id}.`, ...full }));
  drawOverview = () => rows.length > 1 && drawIntervals($("overview"), rows, latest.find((one) => one.reference)?.reference, text.axis);
  return drawOverview();
});
addEventListener("resize", () => drawOverview());

$("remove").onclick = async () => {
  const { id, name } = item;
  await afterwards(async () => ({ ...(await ask(itemUrl(id), { method: "DELETE" })), item: null }));
  if (item) return;
  write($("removed-name"), name);
  $("just-removed").hidden = false;
  $("bring-back").onclick = () => restore(id);
  $("bring-back").focus();
  clearTimeout(fading);
  fading = setTimeout(() => ($("just-removed").hidden = true), NOTICE);
};
$("empty").onclick = () => $("emptying").showModal();
$("emptying").onsubmit = () => {
  $("just-removed").hidden = true;
  afterwards(() => ask(`${base}/removed`, { method: "DELETE" }));
};
