// The data of the measurement on show: its table, what phyg asks about it, and its options.

import { $, make, showDrawing, tell, text, write } from "./common.js";
import { field, methodNamed, showFields, showOffers } from "./fields.js";
import { makeGrid } from "./grid.js";
import { edit, isUnsent, item, itemUrl, onAnswer } from "./session.js";

const form = $("data");
const inputsNamed = (name) => [...form.querySelectorAll(`[name="${name}"]`)];
export const grid = makeGrid($("grid"), (fields) => edit(fields));

onAnswer((answer) => {
  if (!answer.item || !("result" in answer)) return;
  const { refusal, offers, opened } = answer;
  const method = methodNamed(item.method);
  write($("seen"), item.seen);
  $("method").value = item.method ?? "";
  $("grid").hidden = !item.grid;
  if (item.grid) grid.show(item.grid, opened);
  if (opened) [$("more").open, $("needed").dataset.key] = [false, ""];
  offerFields(method?.fields ?? item.reading, refusal?.needs[0]);
  fillFields();
  showDrawing($("asking"), refusal && $("needed").firstChild ? item.method : null);
  tell($("next-length"), item.can_add && method.live.again);
  showRefusal(refusal, opened);
  showOffers($("offers"), offers, ({ name, value, role, unit }) => (role ? grid.setUnit(role, unit) : edit({ [name]: value })));
});

onAnswer((answer) => {
  if (!answer.item) return;
  write($("names"), item.name);
  [$("simulated").hidden, $("undo").disabled, $("redo").disabled] = [!item.simulated, !item.can_undo, !item.can_redo];
});

/** What the method needs, and what most people give, is asked in the open. The rest is folded away. */
function offerFields(all, missing) {
  const fields = all.filter((one) => !(item.grid && one.in_grid) || one.name === missing);
  const isAsked = (one) => one.name === missing || one.name in item.options;
  const isUsual = (one) => one.prominent;
  const isNeeded = (one) => one.needed && (isAsked(one) || !(item.grid && one.in_table));
  const isCount = (one) => one.count && Boolean(item.grid || isAsked(one));
  askForNeeded(fields.filter(isNeeded));
  showFields($("counting"), fields.filter(isCount));
  showFields($("usual"), fields.filter(isUsual));
  showFields($("place"), fields.filter((one) => one.place));
  showFields($("others"), fields.filter((one) => !one.place && ![isUsual, isNeeded, isCount].some((is) => is(one))));
  $("asking").hidden = !$("needed").firstChild && !$("counting").firstChild;
  $("measure").hidden = !missing || !$("asking").contains(inputsNamed(missing)[0] ?? null);
  $("placing").hidden = !$("place").firstChild;
}

/** An option that may differ from file to file gets a field for each. */
function askForNeeded(fields) {
  const isEach = (one) => one.many && item.names.length > 1 && partsOf(one.name).length <= item.names.length;
  const key = JSON.stringify([item.names, fields.map((one) => [one.name, isEach(one)])]);
  if ($("needed").dataset.key === key) return;
  const fieldsFor = (one) => (isEach(one) ? make("fieldset", {}, make("legend", {}, one.label), ...item.names.map((file, i) => fileRow(one, file, i))) : field(one));
  $("needed").replaceChildren(...fields.map(fieldsFor));
  $("needed").dataset.key = key;
}

function fileRow(one, file, place) {
  const remove = make("button", { type: "button", ariaLabel: `${text.remove}: ${file}`, onclick: () => edit({ without_file: place }) }, "✕");
  return make("div", { className: "each" }, field({ ...one, label: file }), remove);
}

const partsOf = (name) => (item.options[name] ?? "").split(";").map((part) => part.trim());

function fillFields() {
  for (const input of form.querySelectorAll("[name]:not(#method)")) {
    const [same, saved] = [inputsNamed(input.name), item.options[input.name] ?? ""];
    const isBeingTyped = input === document.activeElement && input.type === "text" && input.value !== input.defaultValue;
    if (isBeingTyped || isUnsent(itemUrl(), input.name)) continue;
    if (input.type === "checkbox") input.checked = saved === "True";
    else if (input.type === "file") showAttached(input);
    else input.value = input.defaultValue = same.length > 1 ? (partsOf(input.name)[same.indexOf(input)] ?? partsOf(input.name)[0]) : saved;
  }
}

function showAttached(input) {
  const name = item.attached[input.name];
  input.value = "";
  input.parentElement.querySelector("button")?.remove();
  if (name) input.after(make("button", { type: "button", onclick: () => edit({ [input.name]: "" }) }, `${text.remove}: ${name}`));
}

/** A question is no fault: it is blue, and its field has the focus. */
function showRefusal(refusal, opened) {
  const [input] = inputsNamed(refusal?.needs[0] ?? refusal?.about);
  const first = (item.grid && grid.isEmpty() && $("counting").querySelector("input")) || $("names");
  const isPlain = refusal?.code === "option_needed" && $("needed").contains(input ?? null);
  tell($("refusal"), isPlain ? "" : refusal?.message);
  // Over the table, a message that comes and goes would move the cell that is being typed in.
  const isBelow = item.grid && item.method && (item.grid.is_typed || !refusal?.is_question);
  if (isBelow) $("grid").after($("refusal"), $("offers"));
  else $("seen").after($("refusal"), $("offers"));
  $("refusal").classList.toggle("refused", !refusal?.is_question);
  for (const marked of form.querySelectorAll("[name][aria-invalid]")) marked.ariaInvalid = null;
  if (input && !refusal.is_question) input.ariaInvalid = "true";
  if (input && $("more").contains(input)) $("more").open = true;
  const isBusy = !opened && document.activeElement.matches("input, textarea");
  if (!isBusy) (input ?? (opened ? first : null))?.focus({ preventScroll: opened });
}

/** One value for each file is sent only when all are there: fewer would be taken for all files. */
form.onchange = ({ target }) => {
  if (!target.name) return;
  const inputs = inputsNamed(target.name);
  if (inputs.some((input) => !input.value.trim()) && inputs.some((input) => input.value.trim())) return;
  const valueOf = (input) => (input.type === "checkbox" && !input.checked ? "" : input.type === "file" ? input.files[0] : input.value);
  for (const input of inputs) if (input.type === "text") input.defaultValue = input.value;
  edit({ [target.name]: inputs.map(valueOf) });
};

/** Enter goes on to the next thing that is asked. */
form.onkeydown = (event) => {
  if (event.key !== "Enter" || !event.target.matches("input[name]")) return;
  event.preventDefault();
  const next = [...$("asking").querySelectorAll("input")].find((input) => !input.value && input !== event.target);
  event.target.blur();
  if (next && $("asking").contains(event.target)) next.focus();
  else if ($("counting").contains(event.target)) grid.focusIfEmpty();
};
form.onsubmit = (event) => event.preventDefault();
