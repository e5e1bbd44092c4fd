// The app's page: bring data, answer what is missing, and see the result.

import { drawIntervals } from "./charts.js";
import { $, ask, closeButtons, make, remembered, repeat, settings, showDrawing, tell, text, upload, write } from "./common.js";
import { onDrop } from "./dropping.js";
import { showPhone } from "./phone.js";
import { showResult } from "./result.js";

const base = location.pathname.replace(/\/$/, "");
const [work, fields] = [$("work"), $("work").elements];
const stored = (key, value) => remembered("localStorage", `phyg/${key}`, value);
const PLACE = ["latitude", "altitude", "reference"];
const DISTANCES = { pendulum: "length", drop: "height" };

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
  const ownPlace = reply.result || PLACE.some((name) => item.options[name]);
  for (const name of PLACE) fields[name].value = ownPlace ? "" : (stored(name) ?? "");
  for (const [name, [value]] of Object.entries(item.options)) {
    if (Object.values(DISTANCES).includes(name)) continue; // these may be several: see below
    const field = fields.namedItem(name);
    if (field?.type === "checkbox") field.checked = value === "True";
    else if (field && field.type !== "file") field.value = value;
  }
  $("method").value = item.method ?? "";
  for (const name of Object.values(DISTANCES)) if (item.options[name]) askDistances(name, item.options[name]);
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
  $("method").value = item.method ?? "";
  for (const label of work.querySelectorAll("[data-option]")) {
    label.hidden = !settings.methods[item.method ?? "still"].includes(label.dataset.option);
  }
  showQuestions(refusal);
  $("whole").hidden = !(fields.start.value || fields.end.value);
  work.setAttribute("aria-busy", false);
  await Promise.all([showResult(result, item, `${base}/items/${item.id}`, chooseWindow), showList()]);
}

/** The length or the height and the count stand in the open. Any other answer is under "More". */
function showQuestions(refusal) {
  const [needed, distance] = [refusal?.needs[0], DISTANCES[item.method]];
  if ($("distances").querySelector("input")?.name !== distance) $("distances").replaceChildren();
  if (distance && needed === distance && !$("distances").firstChild) askDistances(distance, []);
  const counts = item.method === "pendulum" && (needed === "swings" || Boolean(fields.swings.value));
  fields.swings.parentElement.hidden = !counts;
  $("asking").hidden = !(counts || $("distances").firstChild);
  $("asking").classList.toggle("answered", !refusal);
  $("next-length").hidden = item.id !== liveItem || item.method !== "pendulum";
  showDrawing($("asking"), item.method);
  tell($("refusal"), distance && needed === distance ? "" : refusal?.message);
  const field = needed && work.querySelector(`[name="${needed}"]`);
  if (field?.closest("details")) $("more").open = true;
  field?.focus();
}

function askDistances(name, values) {
  const oneEach = values.length <= item.names.length;
  const field = (file, i) => {
    const value = oneEach ? (values[i] ?? values[0] ?? "") : values.join("; ");
    const input = make("input", { name, value, required: true, placeholder: "99.4 cm", autocomplete: "off" });
    return make("label", {}, item.names.length > 1 && oneEach ? `${text[name]}: ${file}` : text[name], input);
  };
  $("distances").replaceChildren(...(oneEach ? item.names : [""]).map(field));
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
  addsTo = earlier;
  connecting.elements.address.value = stored("address") ?? "";
  connecting.elements.namedItem("length").value = "";
  if (earlier) connecting.elements.method.value = "pendulum";
  connecting.onchange();
  tell(connecting.querySelector(".message"), "");
  $("connecting").showModal();
  if (earlier) connecting.elements.namedItem("length").focus();
}

connecting.onchange = () => {
  const method = connecting.elements.method.value;
  showDrawing(connecting, method);
  write($("which-experiment"), method === "pendulum" ? text.live_swing : text.live_rest);
  for (const label of connecting.querySelectorAll("[data-for]")) label.hidden = label.lastChild.disabled = method !== "pendulum";
  connecting.elements.namedItem("length").required = true;
};
connecting.onsubmit = (event) => {
  event.preventDefault();
  const body = new URLSearchParams(new FormData(connecting));
  stored("address", body.get("address"));
  for (const name of PLACE) body.set(name, stored(name) ?? "");
  if (addsTo && body.get("method") === "pendulum") body.set("adds_to", addsTo);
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
$("next-length").onclick = () => askForPhone(item.id);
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
