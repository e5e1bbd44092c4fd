// Starting a class from the app, resuming an earlier one, and ending the app itself.

import { $, ask, make, settings, tell, text } from "./common.js";
import { showFields } from "./fields.js";
import { afterwards, base, formOf } from "./session.js";

const form = $("teaching").querySelector("form");
showFields($("class-place"), settings.place);

function row({ key, name, about, url }) {
  const address = `${base}/classes/${encodeURIComponent(key)}`;
  const button = (words, method) => make("button", { type: "button", onclick: () => showClasses(address, { method }) }, words);
  const board = make("a", { className: "button primary", href: url, target: "_blank" }, text.open_board);
  const actions = url ? [board, button(text.end_class, "DELETE")] : [button(text.resume, "POST")];
  return make("li", {}, make("span", {}, make("b", {}, name), make("span", { className: "small" }, about)), make("nav", {}, ...actions));
}

/** The place of the teacher's own measurements, unless they have typed another. */
function suggest(place) {
  const inputs = [...$("class-place").querySelectorAll("input")];
  if (inputs.every((input) => !input.value)) inputs.forEach((input) => (input.value = place[input.name] ?? ""));
}

async function showClasses(url = `${base}/classes`, options = {}) {
  try {
    const { classes, place } = await ask(url, { ...options, signal: null });
    $("classes").replaceChildren(...classes.map(row));
    tell(form.querySelector(".message"), "");
    if (!options.method) suggest(place);
    if (options.method !== "POST") return;
    form.elements.name.value = "";
    $("classes").querySelector("a").focus();
  } catch (error) {
    tell(form.querySelector(".message"), error.message);
  }
}

$("teach").onclick = () => {
  $("teaching").showModal();
  showClasses();
};
form.onsubmit = (event) => {
  event.preventDefault();
  showClasses(`${base}/classes`, { method: "POST", body: new FormData(form) });
};

/** The server asks first if that would cut off a class or a live phone. */
function quit(fields) {
  afterwards(async () => {
    const { ended } = await ask(`${base}/quit`, { method: "POST", body: formOf(fields) });
    if (!ended) return $("quitting").showModal();
    document.body.classList.add("ended");
  });
}

$("quit").onclick = () => quit({ unless_busy: "yes" });
$("quitting").onsubmit = () => quit({ unless_busy: "" });
