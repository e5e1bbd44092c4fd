// The student's page. A token kept in the browser says which entry is this student's own.

import { $, ask, make, remembered, repeat, settings, showDrawing, tell, text, upload, write } from "./common.js";
import { methodNamed, showOffers } from "./fields.js";
import { makeGrid } from "./grid.js";
import { areFilled, fill, isNamedIn, lift, offerFields } from "./options.js";
import { showPhone } from "./phone.js";
import { showTries } from "./tries.js";

const base = location.pathname.replace(/\/$/, "").toLowerCase();
const stored = (key, value) => remembered("localStorage", `${base}/${key}`, value);
const token = stored("token") ?? stored("token", settings.token);
const headers = { "X-Phyg-Token": token };
const post = (path, body) => ask(`${base}/${path}`, { method: "POST", headers, body });
const textsOf = (form) => new URLSearchParams([...form].filter(([, value]) => typeof value === "string"));
const grid = makeGrid($("grid"));

let [round, method, entry] = [null, null, null];
let lateFor = null; // a reopened round that the student has chosen
let inGrid = null; // the place of the attempt that the grid holds
$("name").value = stored("name") ?? "";

const refresh = repeat(async () => {
  const state = await ask(`${base}/me${lateFor ? `?round=${lateFor}` : ""}`, { headers });
  const isAnother = state.round.name !== round?.name;
  if (entry && state.entry?.id !== entry.id) inGrid = null;
  const hasFinished = entry?.live && !state.entry?.live;
  ({ round, entry } = state);
  if (isAnother) await beginRound();
  if (hasFinished) emptyVaried();
  showRounds();
  showForm();
  await showEntry();
}, 1000);

async function beginRound() {
  method = methodNamed(round.method);
  const later = [...method.steps, method.live && text.step_return, method.repeat].filter(Boolean);
  $("steps").replaceChildren($("joining"), ...later.map((step) => make("li", {}, step)));
  write($("first-step"), method.live ? text.step_join : text.step_name);
  showDrawing($("how"), method.name);
  offerFields(method);
  amend();
  [$("use-phone").hidden, $("typed").hidden, inGrid] = [!method.live, !method.grid, null];
  if (method.grid) grid.show(method.grid);
  const typed = entry?.tries.findLast((one) => one.typed && one.counts);
  if (typed) await openInGrid(typed);
}

function showRounds() {
  const open = Object.entries(round.open);
  write($("round"), round.name);
  [$("round").hidden, $("rounds").hidden] = [open.length > 1, open.length < 2];
  if ($("rounds").textContent === open.map(([, name]) => name).join("")) return;
  $("rounds").replaceChildren(...open.map(([value, name]) => make("option", { value, selected: name === round.name }, name)));
}

const nameIsNew = () => Boolean(entry) && ![entry.typed, entry.name].includes($("name").value.trim().replace(/\s+/g, " "));

function showForm() {
  if (entry && !$("name").value && document.activeElement !== $("name")) $("name").value = entry.typed;
  $("how").hidden = Boolean(entry?.step);
  $("joining").hidden = $("otherwise").hidden = Boolean(entry?.live);
  $("who").hidden = !nameIsNew();
  $("earlier").hidden = Boolean(entry) && !nameIsNew();
  const adds = entry?.result && !entry.live && method.repeat && method.live.again;
  tell($("next"), entry?.tries.some((one) => one.counts && !one.typed) && adds);
  tell($("again"), adds || ((entry?.result || entry?.refused) && !entry.live && text.again));
}

async function showEntry() {
  $("mine").hidden = $("downloads").hidden = !entry;
  $("downloads").classList.toggle("last", !entry?.result || Boolean(method.repeat));
  if (!entry) return;
  $("asking").hidden = !entry.asking;
  $("namesake").hidden = !entry.namesake || entry.asking;
  tell($("remark"), entry.remark);
  tell($("finish"), entry.live && (entry.step ? text.finish : text.cancel));
  showTries($("tries"), entry.tries, (one, choice) => submit(() => post(`tries/${one.place}/${choice}`)), correct);
  showDownloads(entry.rounds, round.methods);
  const isSaidAbove = entry.message && $("refusal").textContent.startsWith(entry.message);
  await showPhone(isSaidAbove ? { ...entry, message: "" } : entry);
}

/** The student's own report and picture, for each round that has a result. */
function showDownloads(rounds, methods) {
  if ($("downloads").dataset.rounds === JSON.stringify(rounds)) return;
  $("downloads").dataset.rounds = JSON.stringify(rounds);
  const links = ([number, picture]) => {
    const link = (file, words, more) => make("a", { className: "button", href: `${base}/rounds/${number}/${file}?token=${token}`, ...more }, words);
    const words = picture === "histogram.png" ? text.histogram_file : text.figure;
    const buttons = [
      link("report.html", text.report, { target: "_blank" }),
      link("report.html", text.save_report, { download: `g-${number}.html` }),
      link(picture, words, { download: `g-${number}.png` }),
    ];
    const label = `${text.round} ${number}: ${methodNamed(methods[number - 1]).label}`;
    return [make("p", { className: "small" }, label), make("div", { className: "buttons" }, ...buttons)];
  };
  $("downloads").replaceChildren(...Object.entries(rounds).flatMap(links));
}

/** The card at the top of the page: a refusal, the fields that are `wanted`, and a button to `send` them. */
function amend({ message = "", offers = [], wanted = () => false, send, words = text.send_again } = {}) {
  const count = lift(wanted);
  tell($("refusal"), message);
  showOffers($("offers"), offers, ({ name, value }) => {
    fill({ [name]: value }, (one) => one.name === name);
    submit(send);
  });
  tell($("resend"), send && count && words);
  $("resend").onclick = () => submit(send);
  $("amending").hidden = !(message || count);
  scrollTo({ top: 0 });
}

/** Send one request, with the page disabled meanwhile. A refusal can be answered, and it is sent again. */
async function submit(send) {
  if ($("join").inert) return;
  $("join").inert = true;
  const form = new FormData($("join"));
  form.set("round", round.number);
  const { refusal } = await send(form).catch(({ message }) => ({ refusal: { message, needs: [] } }));
  $("join").inert = false;
  const wanted = (one) => refusal.needs.includes(one.name) || isNamedIn(refusal.message, one) || (one.needed && refusal.grid);
  amend(refusal && { ...refusal, wanted, send });
  refresh();
}

/** Whether the form can be sent. A new name must be said to be another student's. */
function isReady(required) {
  $("other").required = nameIsNew();
  const ready = areFilled(required);
  $("other").required = false;
  if (ready) [$("other").checked, $("name").value] = [false, stored("name", $("name").value)];
  return ready;
}

/** The next measurement has another length, so the last one must not be sent again unseen. */
const emptyVaried = () => fill({}, (one) => one.name === method.live?.varies);

function sendFiles(files) {
  submit(async (form) => {
    if (files.reduce((size, file) => size + file.size, 0) > settings.largestUpload) throw new Error(settings.tooLarge);
    for (const input of $("counting").querySelectorAll("input")) form.delete(input.name); // it belongs to the grid
    for (const file of files) form.append("file", file);
    const reply = await upload(`${base}/upload`, form, $("progress"), headers);
    if (!reply.refusal) emptyVaried();
    if (reply.refusal?.grid && grid.isEmpty()) {
      grid.show(reply.refusal.grid);
      reply.refusal.message += ` ${text.in_grid}`;
    }
    return reply;
  });
}

function sendTable() {
  if (!isReady(() => false)) return;
  submit(async (form) => {
    if (grid.isEmpty()) throw new Error(text.empty_table);
    grid.addTo(form);
    if (inGrid !== null && !nameIsNew()) form.set("corrects", inGrid);
    const reply = await upload(`${base}/upload`, form, $("progress"), headers);
    if (reply.entry) inGrid = reply.entry.tries.at(-1).place;
    return reply;
  });
}

/** Whether the attempt is a table. If so, the grid now holds it. */
async function openInGrid({ place, options }) {
  const table = method.grid && (await ask(`${base}/tries/${place}/grid`, { headers })).grid;
  if (!table) return false;
  grid.show(table);
  fill(options, (one) => !one.in_grid && one.name !== "rows"); // the grid says how it is read
  inGrid = place;
  return true;
}

/** A table is corrected in the grid. A recording gets its fields, and those that its warnings name. */
async function correct(attempt) {
  if (await openInGrid(attempt).catch(() => false)) return $("typed").scrollIntoView();
  const said = [entry.remark, entry.result?.words, ...(entry.result?.warnings ?? [])].join(" ");
  const isLikely = (one) => one.needed || one.prominent || one.name in attempt.options || isNamedIn(said, one);
  fill(attempt.options);
  const send = async (form) => {
    const reply = await post(`tries/${attempt.place}/correct`, textsOf(form));
    if (!reply.refusal) emptyVaried();
    return reply;
  };
  const wanted = method.fields.some(isLikely) ? isLikely : (one) => one.type !== "file";
  amend({ wanted, send, words: text.save_correction });
}

function sendName(path, name = $("name").value) {
  if (!$("name").reportValidity()) return;
  submit(async () => {
    const reply = await post(path, new URLSearchParams({ name }));
    $("name").value = stored("name", path === "name" || !entry ? name : entry.typed);
    return reply;
  });
}

$("use-phone").onclick = () => isReady((one) => one.needed) && submit((form) => post("phone", textsOf(form)));
$("finish").onclick = () => submit(() => post("stop"));
$("upload").onclick = () => isReady(() => false) && $("file").click();
$("file").onchange = () => {
  if ($("file").files.length) sendFiles([...$("file").files]);
  $("file").value = "";
};
$("send-table").onclick = sendTable;
$("same").onclick = () => sendName("name");
$("earlier").onclick = () => sendName("earlier");
$("mine-too").onclick = () => sendName("earlier", entry.typed);
$("dismiss").onclick = () => amend();
$("next").onclick = () => $("how").scrollIntoView();
$("name").oninput = showForm;
$("rounds").onchange = () => refresh((lateFor = $("rounds").selectedIndex < $("rounds").length - 1 ? $("rounds").value : null));
$("join").onsubmit = (event) => event.preventDefault();
$("join").onkeydown = ({ key, target }) => {
  if (key !== "Enter" || !target.matches("input") || target.closest("#grid")) return;
  target.closest("#amending, #joining, #typed")?.querySelector("#resend:not([hidden]), #use-phone:not([hidden]), #send-table")?.click();
};
