// The app's page: bring data, answer what is missing, and see the result.

import { drawIntervals } from "./charts.js";
import { $, ask, closeButtons, make, remembered, repeat, settings, showDrawing, tell, text, upload, write } from "./common.js";
import { onDrop } from "./dropping.js";
import { field, methodNamed, showFields } from "./fields.js";
import { showPhone } from "./phone.js";
import { showResult } from "./result.js";

const base = location.pathname.replace(/\/$/, "");
const [work, fields] = [$("work"), $("work").elements];
const stored = (key, value) => remembered("localStorage", `phyg/${key}`, value);
const fieldsOf = (name) => (methodNamed(name) ?? settings.methods[0]).fields;
const PLACE = fieldsOf().filter((one) => one.place).map((one) => one.name);

let item = null; // the one on show
let liveItem = null; // the one that the live phone gave last
let requests = 0; // only the latest answer is shown

/** Do something that may fail, and say why if it does. */
async function attempt(action, complaint = $("trouble")) {
  tell(complaint, "");
  try {
    await action();
  } catch (error) {
    tell(complaint, error.message);
  }
}

// Bringing data

function bring(form) {
  return attempt(async () => open(await upload(`${base}/items`, form, $("progress"))));
}

function bringFiles(pairs) {
  if (!pairs.length) return;
  if (pairs.reduce((size, [file]) => size + file.size, 0) > settings.largestUpload) return tell($("trouble"), settings.tooLarge);
  const form = new FormData();
  for (const [file, path] of pairs) form.append("file", file, path);
  return bring(form);
}

/** Put an item on show, with its own options, and measure it if it has no result yet. */
async function open(reply) {
  item = reply.item;
  work.reset();
  $("distances").replaceChildren();
  tell($("saved"), "");
  offerFields();
  const ownPlace = reply.result || PLACE.some((name) => item.options[name]);
  for (const name of PLACE) fields[name].value = ownPlace ? "" : (stored(name) ?? "");
  for (const [name, [value]] of Object.entries(item.options)) {
    const input = fields.namedItem(name);
    if (input?.type === "checkbox") input.checked = value === "True";
    else if (input && input.type !== "file") input.value = item.options[name].join("; ");
  }
  if (fieldsOf(item.method).some((one) => one.needed && item.options[one.name])) askForNeeded(item.options);
  await (reply.result ? show(reply) : measure());
  if (!work.contains(document.activeElement)) $("names").focus();
  if (innerWidth < 900) work.scrollIntoView();
}

const openById = (id) => attempt(async () => open(await ask(`${base}/items/${id}`)));

async function measure() {
  const [request, form] = [++requests, new FormData(work)];
  work.setAttribute("aria-busy", true);
  await attempt(async () => {
    const reply = await upload(`${base}/items/${item.id}`, form, $("progress"));
    if (request === requests) await show(reply);
  });
  if (request === requests) work.setAttribute("aria-busy", false);
}

// Asking, and showing

async function show({ item: shown, result, refusal }) {
  item = shown;
  [work.hidden, $("simulated").hidden] = [false, !item.simulated];
  write($("names"), item.names.join(", "));
  write($("seen"), item.seen);
  offerFields();
  showQuestions(refusal);
  $("whole").hidden = !(fields.start?.value || fields.end?.value);
  work.setAttribute("aria-busy", false);
  await Promise.all([showResult(result, item, `${base}/items/${item.id}`, chooseWindow), showList()]);
}

/** What a method needs, and its count, are asked in the open. Any other answer is under "More". */
function offerFields() {
  const all = fieldsOf(item.method);
  $("method").value = item.method ?? "";
  showFields($("place"), all.filter((one) => one.place));
  showFields($("counting"), all.filter((one) => one.count));
  showFields($("others"), all.filter((one) => !one.place && !one.count && !one.needed));
}

function showQuestions(refusal) {
  const missing = refusal?.needs[0];
  const isNeeded = fieldsOf(item.method).some((one) => one.needed && one.name === missing);
  if ($("distances").dataset.method !== item.method) $("distances").replaceChildren();
  if (isNeeded && !$("distances").firstChild) askForNeeded({});
  const count = $("counting").querySelector("input");
  $("counting").hidden = !(count && (missing === count.name || count.value));
  $("asking").hidden = $("counting").hidden && !$("distances").firstChild;
  $("asking").classList.toggle("answered", !refusal);
  tell($("next-length"), item.id === liveItem && methodNamed(item.method)?.live?.again);
  showDrawing($("asking"), item.method);
  tell($("refusal"), isNeeded ? "" : refusal?.message);
  const input = missing && work.querySelector(`[name="${missing}"]`);
  if (input?.closest("details")) $("more").open = true;
  input?.focus();
}

/** An option that may differ from file to file gets a field for each. */
function askForNeeded(options) {
  const fieldsFor = (one) => {
    const values = options[one.name] ?? [];
    if (!one.many || item.names.length === 1 || values.length > item.names.length) return field(one, { required: true, value: values.join("; ") });
    return item.names.map((file, i) => field({ ...one, label: `${one.label}: ${file}` }, { required: true, value: values[i] ?? values[0] ?? "" }));
  };
  $("distances").replaceChildren(...fieldsOf(item.method).filter((one) => one.needed).flatMap(fieldsFor));
  $("distances").dataset.method = item.method;
}

function chooseWindow(start, end) {
  [fields.start.value, fields.end.value] = [start, end].map((time) => time?.toFixed(2) ?? "");
  fields.keep_all.checked = false;
  measure();
}

async function showList() {
  const { items } = await ask(`${base}/items`);
  const row = ({ id, name, method, full }, i) => {
    const words = [make("b", {}, `${i + 1}. ${full ? full.text : text.no_result}`), make("span", { className: "small" }, method ? `${method} · ${name}` : name)];
    return make("li", {}, make("button", { onclick: () => openById(id), ariaCurrent: String(id === item?.id) }, ...words));
  };
  const rows = items.map(({ method, full }, i) => full && { name: `${i + 1}. ${method}`, ...full }).filter(Boolean);
  $("list").replaceChildren(...items.map(row));
  [$("nothing").hidden, $("overview").hidden] = [items.length > 0, !rows.length];
  $("overview").style.setProperty("--rows", rows.length);
  if (rows.length) await drawIntervals($("overview"), rows, items.findLast((one) => one.reference)?.reference, text.axis);
}

work.onsubmit = (event) => {
  event.preventDefault();
  measure();
};
work.onchange = ({ target }) => {
  if (PLACE.includes(target.name) && !item.simulated) stored(target.name, target.value);
  if (target.name === "method") $("distances").replaceChildren();
  if (target.name && !$("asking").contains(target) && work.checkValidity()) measure();
};
$("whole").onclick = () => chooseWindow();
$("remove").onclick = () =>
  attempt(async () => {
    await ask(`${base}/items/${item.id}`, { method: "DELETE" });
    [item, work.hidden] = [null, true];
    $("choose").focus();
    await showList();
  });

onDrop(bringFiles);
closeButtons();
for (const [button, chooser] of [["choose", "files"], ["choose-folder", "folder"]]) {
  $(button).onclick = () => $(chooser).click();
  $(chooser).onchange = async () => {
    await bringFiles([...$(chooser).files].map((file) => [file, file.webkitRelativePath || file.name]));
    $(chooser).value = "";
  };
}
for (const button of $("examples").children) button.onclick = () => bring(new URLSearchParams({ example: button.value }));
$("open-table").onclick = () => $("tabling").showModal();
$("tabling").onsubmit = (event) => {
  event.preventDefault();
  $("tabling").close();
  bring(new FormData(event.target));
};

// A file from the phone

$("open-inbox").onclick = () =>
  attempt(async () => {
    const { url } = await ask(`${base}/inbox`, { method: "POST" });
    $("qr").src = `${base}/inbox/qr.svg?at=${Date.now()}`;
    write($("inbox-url"), url);
    $("inbox").showModal();
  });
$("inbox").onclose = () => attempt(() => ask(`${base}/inbox`, { method: "DELETE" }));
addEventListener("pagehide", () => $("inbox").open && fetch(`${base}/inbox`, { method: "DELETE", keepalive: true }));

async function watchInbox() {
  const { url, items } = await ask(`${base}/inbox`);
  if (!url || items.length) $("inbox").close();
  if (items.length) await openById(items.at(-1));
}

// A live phone

const connecting = $("connecting").querySelector("form");
let [watching, addsTo] = [true, null]; // after a reload, a capture may be under way

function askForPhone(earlier) {
  addsTo = earlier?.id;
  connecting.elements.address.value = stored("address") ?? "";
  if (earlier) connecting.elements.method.value = earlier.method;
  connecting.onchange();
  const varies = connecting.elements.namedItem(methodNamed(connecting.elements.method.value).live.varies ?? "");
  if (varies) varies.value = "";
  tell(connecting.querySelector(".message"), "");
  $("connecting").showModal();
  if (earlier) varies.focus();
}

connecting.onchange = () => {
  const method = methodNamed(connecting.elements.method.value);
  showDrawing(connecting, method.name);
  write($("which-experiment"), method.live.preparation);
  showFields($("live-fields"), method.fields.filter((one) => one.live && (one.needed || one.prominent)), true);
};
connecting.onsubmit = (event) => {
  event.preventDefault();
  const body = new URLSearchParams(new FormData(connecting));
  stored("address", body.get("address"));
  for (const name of PLACE) body.set(name, stored(name) ?? "");
  if (addsTo) body.set("adds_to", addsTo);
  attempt(async () => {
    await ask(`${base}/live`, { method: "POST", body });
    $("connecting").close();
    tell($("trouble"), "");
    [$("watching").hidden, work.hidden, watching] = [false, true, true];
    $("finish").focus();
    refresh();
  }, connecting.querySelector(".message"));
};
$("open-live").onclick = () => askForPhone(null);
$("next-length").onclick = () => askForPhone(item);
$("finish").onclick = () => attempt(() => ask(`${base}/live`, { method: "DELETE" }));

async function watchPhone() {
  const { phone, item: id, refusal, saved } = await ask(`${base}/live`);

  const ends = !phone && !$("watching").hidden;
  [$("watching").hidden, watching] = [!phone, Boolean(phone)];
  if (phone) {
    work.hidden = true;
    write($("finish"), phone.step ? text.finish : text.cancel);

    return showPhone(phone);
  }
  if (!ends) return;
  if (id) await openById((liveItem = id));
  else work.hidden = !item;
  if (id) tell($("saved"), saved);
  else tell($("trouble"), refusal?.message);
}

const refresh = repeat(async () => {
  if (watching) await watchPhone();
  if ($("inbox").open) await watchInbox();
}, 300);
attempt(showList);
