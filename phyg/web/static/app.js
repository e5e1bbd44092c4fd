// The app's page: its first screen, its address and its keys.

import { $, closeButtons, settings, tell, upload } from "./common.js";
import { askForPhone } from "./connecting.js";
import { onDrop } from "./dropping.js";
import "./list.js";
import "./questions.js";
import "./result.js";
import { afterwards, base, item, itemUrl, onAnswer, open, post } from "./session.js";
import "./teaching.js";
import "./writing.js";

const isNarrow = () => matchMedia("(max-width: 899px)").matches;
let chosen = ""; // the method on whose card files were asked for

function bringFiles(pairs, method = "") {
  if (!pairs.length) return;
  if (pairs.reduce((size, [file]) => size + file.size, 0) > settings.largestUpload) return tell($("trouble"), settings.tooLarge);
  const form = new FormData();
  form.append("method", method);
  for (const [file, path] of pairs) form.append("file", file, path);
  return afterwards(() => upload(`${base}/items`, form, $("progress")));
}

function choose(chooser, method = "") {
  chosen = method;
  $(chooser).click();
}

const ACTIONS = {
  files: (method) => choose("files", method),
  folder: () => choose("folder"),
  table: (method) => post(`${base}/items`, { method, empty: "yes" }),
  live: (method) => askForPhone(method),
  example: (example) => post(`${base}/items`, { example }),
};
for (const button of document.querySelectorAll("[data-action]")) button.onclick = () => ACTIONS[button.dataset.action](button.value);
for (const chooser of [$("files"), $("folder")]) {
  chooser.onchange = async () => {
    await bringFiles([...chooser.files].map((file) => [file, file.webkitRelativePath || file.name]), chosen);
    [chooser.value, chosen] = ["", ""];
  };
}
for (const steps of document.querySelectorAll(".method details")) steps.open = !isNarrow();
onDrop(bringFiles);
closeButtons();

// The address names the measurement on show, so that a reload and the Back button both work.

const named = () => Number(location.hash.slice(1)) || null;

onAnswer(({ opened, result }) => {
  if (named() !== (item?.id ?? null)) history.pushState(null, "", item ? `#${item.id}` : base);
  if (!opened) return;
  scrollTo(0, 0);
  if (isNarrow() && result && !item.grid) requestAnimationFrame(() => $("result").scrollIntoView());
});
addEventListener("popstate", () => open(named()));

$("trouble").onclick = () => tell($("trouble"), "");
$("new").onclick = () => open(null);
for (const step of ["undo", "redo"]) $(step).onclick = () => post(`${itemUrl()}/${step}`);
for (const tab of document.querySelectorAll("[data-shows]")) tab.onclick = () => $(tab.dataset.shows).scrollIntoView({ behavior: "smooth" });

document.addEventListener("keydown", (event) => {
  const { target, key } = event;
  const isTyping = target.matches("textarea") || (target.matches("input") && target.value !== target.defaultValue);
  if (!item || isTyping || !(event.ctrlKey || event.metaKey) || !["z", "y"].includes(key.toLowerCase())) return;
  event.preventDefault();
  $(key.toLowerCase() === "y" || event.shiftKey ? "redo" : "undo").click();
});

if (named()) open(null); // for the list, in case that measurement is gone
open(named());
