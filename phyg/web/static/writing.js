// The student's own text, and the ways to take the report away.

import { $, make, text, write } from "./common.js";
import { flush, isUnsent, item, itemUrl, note, onAnswer, send } from "./session.js";

const PAUSE = 500; // ms after the last key, before the text is saved
const url = () => `${itemUrl()}/writing`;
let timer;

function typed({ target }) {
  const address = url();
  note(address, { [target.dataset.text]: target.value });
  clearTimeout(timer);
  timer = setTimeout(() => send(address), PAUSE);
}

function showReasons() {
  const present = new Map([...$("reasons").children].map((label) => [label.dataset.key, label]));
  const labels = item.left_out.map(({ key, words }) => {
    const label = present.get(key) ?? make("label", {}, make("span"), make("input", { placeholder: text.reason, maxLength: 300 }));
    [label.dataset.key, label.lastChild.dataset.text] = [key, `reason ${key}`];
    write(label.firstChild, words);
    return label;
  });
  if (labels.length !== present.size || labels.some((label) => !label.isConnected)) $("reasons").replaceChildren(...labels);
  $("leaving").hidden = !labels.length;
}

onAnswer((answer) => {
  if (!answer.item) return;
  showReasons();
  for (const input of document.querySelectorAll("[data-text]")) {
    const saved = item.writing[input.dataset.text] ?? "";
    if (!isUnsent(url(), input.dataset.text) && input.value !== saved) input.value = input.defaultValue = saved;
  }
  for (const link of document.querySelectorAll("[data-file]")) link.href = `${itemUrl()}/${link.dataset.file}`;
  $("data-file").hidden = !item.one_file;
});

for (const part of [$("take"), $("reasons")]) part.oninput = typed;

// A report must hold what was typed a moment ago.
for (const link of document.querySelectorAll("[data-file]")) {
  link.onclick = async (event) => {
    if (document.body.getAttribute("aria-busy") !== "true" || !event.isTrusted) return;
    event.preventDefault();
    await flush();
    link.click();
  };
}
$("copy").onclick = () => navigator.clipboard.writeText($("command").textContent);
